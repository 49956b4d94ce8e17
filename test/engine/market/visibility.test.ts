import { ignoreElements, map, merge, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { chain, generateTraders, mechanisms, simulate } from '../../../engine/index.js';
import { defineAgent, defineMatchingRule, defineMechanism } from '../../../sdk/index.js';
import { buyer, play, seller } from '../markets.js';
import { agentOf, honestly, orderOf, watching } from './watching.js';

const traders = generateTraders({ size: 60, patience: 3, interarrival: 0.2 }, 4);

describe('books and fills reach agents', () => {
  test.each(Object.keys(mechanisms))('under %s only when they may', (name) => {
    const { agent, on } = watching();
    const { fills } = simulate({ traders, patience: 3, mechanism: mechanisms[name], agents: [agent] });
    const delays = new Set([...on('books'), ...on('fills')].map(({ at, event }) => at - event.period));
    expect([...delays]).toEqual([['open-outcry', 'continuous'].includes(name) ? 0 : 4]);
    expect(on('fills').map(({ event }) => event)).toEqual(fills);
    for (const { at, event } of on('outcomes')) expect(event.period).toBe(at);
  });

  test('no sooner across a gap, or with a patience of 0', () => {
    const pair = (period) => [
      buyer(`b${period}`, period, period, 9),
      seller(`s${period}`, period, period, 1),
    ];
    for (const patience of [0, 2]) {
      const { agent, on } = watching();
      simulate({
        traders: [...pair(1), ...pair(50)],
        patience,
        mechanism: mechanisms.greedy,
        agents: [agent],
      });
      expect(on('fills').map(({ at }) => at)).toEqual([2 + patience, 51 + patience]);
      for (const { at, event } of on('books')) expect(at).toBeGreaterThan(event.period + patience);
    }
  });

  test('as the book stood before clearing, best first, with claims and not true types', () => {
    const { agent, on } = watching((market) =>
      honestly(market).pipe(map((order) => ({ ...order, value: order.value + 1, departure: 2 }))),
    );
    const few = [buyer('a', 1, 1, 3), buyer('b', 1, 2, 8), seller('c', 1, 2, 6), seller('d', 1, 1, 2)];
    simulate({ traders: few, mechanism: mechanisms['open-outcry'], agents: [agent] });
    const order = (trader, side, value) => ({ trader, side, value, arrival: 1, departure: 2 });
    expect(on('books')[0].event).toEqual({
      period: 1,
      bids: [order('b', 'buyer', 9), order('a', 'buyer', 4)],
      asks: [order('d', 'seller', 3), order('c', 'seller', 7)],
    });
  });
});

test.each([
  ['greedy', 'ticks books fills arrivals arrivals outcomes outcomes'],
  ['open-outcry', 'ticks arrivals arrivals outcomes outcomes books fills'],
])('the events of a period under %s are %s', (name, expected) => {
  const { agent, seen } = watching();
  const pairs = [1, 2].flatMap((t) => [buyer(`b${t}`, t, t, 9), seller(`s${t}`, t, t, 1)]);
  simulate({ traders: pairs, mechanism: mechanisms[name], agents: [agent] });
  expect(seen.filter(({ at }) => at === 2).map(({ stream }) => stream)).toEqual(expected.split(' '));
});

describe('agents are kept apart', () => {
  test("each hears of its own traders and of no other's", () => {
    const watchers = ['one', 'two', 'three'].map((name) => watching(honestly, name));
    const agents = watchers.map(({ agent }) => agent);
    const { outcomes } = simulate({ traders, mechanism: mechanisms['chain-ewma'], agents });
    for (const { agent, on } of watchers) {
      const own = outcomes.filter((outcome) => outcome.agent === agent.name).map(({ id }) => id);
      expect(own).toHaveLength(40);
      expect(on('arrivals').map(({ event }) => event.id)).toEqual(own);
      expect(
        on('outcomes')
          .map(({ event }) => event.trader)
          .sort(),
      ).toEqual(own.toSorted());
    }
  });

  /** Overwrites whatever it can, however deep. */
  function deface(thing) {
    for (const [key, field] of Object.entries(thing)) {
      if (typeof field === 'object' && field !== null) deface(field);
      Reflect.set(thing, key, 0);
    }
  }

  test.each(['open-outcry', 'chain-ewma'])('under %s, changing an event changes nothing else', (name) => {
    const vandal = (market) => {
      deface(market.rules);
      const events$ = merge(market.ticks$, market.books$, market.fills$, market.arrivals$, market.outcomes$);
      return merge(honestly(market), events$.pipe(tap(deface), ignoreElements()));
    };
    const beside = (strategy) => {
      const { agent, seen } = watching();
      const agents = [agentOf(strategy), agent];
      return { result: simulate({ traders, mechanism: mechanisms[name], agents }), seen };
    };
    expect(beside(vandal)).toEqual(beside(honestly));
  });

  test('changing an order after emitting it changes nothing', () => {
    const reused = {};
    const thrifty = agentOf((market) =>
      market.arrivals$.pipe(map((trader) => Object.assign(reused, orderOf(trader)))),
    );
    const fillsWith = (agent) => simulate({ traders, mechanism: mechanisms.greedy, agents: [agent] }).fills;
    expect(fillsWith(thrifty)).toEqual(fillsWith(truthful));
  });

  test('an agent cannot put events on its streams', () => {
    let methods;
    const probe = agentOf((market) => {
      methods = [market.ticks$, market.books$, market.fills$, market.arrivals$, market.outcomes$].map(
        ({ next }) => next,
      );
      return honestly(market);
    });
    simulate({ traders, mechanism: mechanisms.greedy, agents: [probe] });
    expect(methods).toEqual(new Array(5).fill(undefined));
  });

  test("each has its own random stream, which another's draws do not shift", () => {
    const firstDraws = (wasted) => {
      const draws = [];
      const create = ({ random }) => {
        draws.push(random());
        for (let draw = 0; draw < wasted; draw++) random();
        return honestly;
      };
      const drawing = defineAgent({ name: 'drawing', create });
      simulate({ traders, mechanism: mechanisms.greedy, agents: [drawing, drawing] });
      return draws;
    };
    expect(new Set(firstDraws(0)).size).toBe(2);
    expect(firstDraws(5)).toEqual(firstDraws(0));
  });
});

describe('a mechanism sees claims alone', () => {
  const market = { traders: [buyer('a', 1, 3, 9)], lies: { a: { arrival: 2, departure: 2, value: 4 } } };

  test('in its book', () => {
    const seen = [];
    const create = () => (input) => {
      seen.push(...input.book.map((order) => ({ ...order })));
      return { matches: [] };
    };
    play(defineMechanism({ name: 'curious', create }), market);
    expect(seen).toEqual([{ trader: 'a', side: 'buyer', arrival: 2, departure: 2, value: 4 }]);
  });

  test('and a matching rule sees them without their times', () => {
    const seen = [];
    const match = ({ bids }) => {
      seen.push(...bids);
      return [];
    };
    play(chain(defineMatchingRule({ name: 'curious', match, strongNoTrade: ({ bids }) => bids })), market);
    expect(seen.at(-1)).toEqual({ trader: 'a', side: 'buyer', value: 4 });
    for (const quote of seen) expect(Object.keys(quote).sort()).toEqual(['side', 'trader', 'value']);
  });
});
