import { filter, map, merge, mergeMap, NEVER } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { mechanisms, simulate } from '../../../engine/index.js';
import { buyer, seller } from '../markets.js';
import { agentOf, honestly, orderOf, watching } from './watching.js';

const pair = [buyer('b', 2, 4, 9), seller('s', 2, 4, 1)];

/** Plays the pair with an agent that sends each `[period, order]` on that period's last arrival or tick. */
function sending(script, name = 'greedy') {
  const { agent, on } = watching((market) =>
    merge(
      market.arrivals$.pipe(filter(({ id }) => id === 's')),
      market.ticks$.pipe(filter(({ period }) => period !== 2)),
    ).pipe(mergeMap(() => script.filter(([period]) => period === market.period).map(([, order]) => order))),
  );
  const result = simulate({ traders: pair, patience: 2, mechanism: mechanisms[name], agents: [agent] });
  const rejections = on('outcomes').filter(({ event }) => event.status === 'rejected');
  return { ...result, faults: result.agents[0].faults, rejections };
}

const [bid, ask] = pair.map(orderOf);

describe('an invalid order is rejected, counted and explained', () => {
  test.each([
    ['a value of NaN', { value: NaN }, /value.*NaN/],
    ['a negative value', { value: -1 }, /value.*-1/],
    ['an infinite value', { value: Infinity }, /value.*Infinity/],
    ['a value that is text', { value: '9' }, /value.*"9"/],
    ['no value', { value: undefined }, /value.*undefined/],
    ['a stay longer than the patience', { departure: 5 }, /patience of 2.*period 4/],
    ['a departure in the past', { departure: 1 }, /departure 1 is past/],
    ['a departure between periods', { departure: 2.5 }, /whole period/],
    ['no departure', { departure: undefined }, /whole period/],
    ['a later arrival written into it', { arrival: 3 }, /holdUntil/],
  ])('%s', (_what, change, explanation) => {
    const { faults, rejections, outcomes, agents } = sending([
      [2, { ...bid, ...change }],
      [2, ask],
    ]);
    expect(faults).toBe(1);
    expect(rejections).toMatchObject([
      { at: 2, event: { trader: 'b', explanation: expect.stringMatching(explanation) } },
    ]);
    expect(agents[0].firstFault).toMatch(explanation);
    expect(outcomes.map(({ status }) => status)).toEqual(['invalid-order', 'expired']);
  });

  test.each([
    [null],
    [undefined],
    [7],
    ['b'],
    [[bid]],
    [{ ...bid, trader: 1 }],
    [{ ...bid, trader: 'nobody' }],
  ])('something that names no trader: %j', (order) => {
    const { faults, rejections, outcomes } = sending([[2, order]]);
    expect([faults, rejections.length]).toEqual([1, 1]);
    expect(outcomes.map(({ status }) => status)).toEqual(['no-order', 'no-order']);
  });

  test('an order before its trader has arrived', () => {
    expect(
      sending([
        [1, { ...bid, departure: 3 }],
        [2, ask],
      ]),
    ).toMatchObject({ faults: 1, trades: 0 });
  });

  test('an order after its trader has left', () => {
    const { rejections, trades } = sending(
      [
        [2, bid],
        [2, ask],
        [3, bid],
        [3, ask],
      ],
      'open-outcry',
    );
    expect(trades).toBe(1);
    expect(rejections.map(({ event }) => event.explanation)).toEqual(
      new Array(2).fill(expect.stringMatching(/left in period 2/)),
    );
    expect(sending([[5, { ...bid, departure: 5 }]]).faults).toBe(1);
  });

  test('a second order in a sealed market, where the first one stands', () => {
    const { rejections, fills } = sending([
      [2, bid],
      [3, { ...bid, value: 5 }],
      [3, ask],
    ]);
    expect(rejections).toMatchObject([
      { at: 3, event: { explanation: expect.stringMatching(/one order per trader/) } },
    ]);
    expect(fills).toMatchObject([{ buyerPrice: 5 }]);
  });

  test("an order for another agent's trader, in the same words as for a trader who does not exist", () => {
    const ids = ['b', 's', 'x'];
    const { agent, on } = watching((market) =>
      market.ticks$.pipe(
        filter(({ period }) => period === 3),
        mergeMap(() => ids.map((trader) => ({ ...bid, trader }))),
      ),
    );
    const { agents, trades } = simulate({
      traders: pair,
      mechanism: mechanisms['open-outcry'],
      agents: [agent, agentOf(() => NEVER)],
    });
    const words = on('outcomes')
      .filter(({ event }) => event.status === 'rejected')
      .map(({ event }) => event.explanation.replace(`"${event.trader}"`, ''));
    expect(words).toEqual([words[0], words[0]]);
    expect(agents).toMatchObject([
      { faults: 2, orders: 1 },
      { faults: 0, orders: 0 },
    ]);
    expect(trades).toBe(0);
  });
});

test('a valid order may follow a rejected one', () => {
  expect(
    sending([
      [2, { ...bid, value: NaN }],
      [3, bid],
      [3, ask],
    ]),
  ).toMatchObject({ faults: 1, trades: 1 });
});

test('an agent that answers every rejection with another bad order does not hang the market', () => {
  const stubborn = agentOf((market) =>
    merge(market.arrivals$, market.outcomes$).pipe(map(() => ({ ...bid, value: -1 }))),
  );
  const { agents } = simulate({ traders: pair, mechanism: mechanisms.greedy, agents: [stubborn] });
  expect(agents[0].faults).toBeGreaterThan(2);
});

describe('in an open market', () => {
  test('a revision replaces the order', () => {
    const result = sending(
      [
        [2, { ...bid, value: 0 }],
        [2, ask],
        [3, { ...bid, value: 5 }],
      ],
      'open-outcry',
    );
    expect(result).toMatchObject({ faults: 0, fills: [{ period: 3, buyerPrice: 3 }] });
  });

  test('revisions cannot stretch a stay past the patience', () => {
    expect(
      sending(
        [
          [2, bid],
          [3, { ...bid, departure: 5 }],
        ],
        'open-outcry',
      ).faults,
    ).toBe(1);
  });

  test('an order that answers the book arrives in the next period', () => {
    const answering = agentOf((market) =>
      merge(
        honestly(market).pipe(filter(({ trader }) => trader === 's')),
        market.books$.pipe(
          filter(({ asks }) => asks.length > 0),
          map(({ asks }) => ({ ...bid, value: asks[0].value })),
        ),
      ),
    );
    const { fills, agents } = simulate({
      traders: pair,
      mechanism: mechanisms['open-outcry'],
      agents: [answering],
    });
    expect(fills).toMatchObject([{ period: 3, buyerPrice: 1 }]);
    expect(agents[0].faults).toBe(0);
  });
});
