import fc from 'fast-check';
import { expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { playField } from '../../../arenas/core/markets/play.js';
import { configure, generateTraders, postedQueue, chain } from '../../../engine/index.js';
import { fixedMarkets, trainAndPlay } from '../../../engine/market/market-spec.js';
import { scoreAgents, scoreMarket } from '../../../engine/market/score.js';
import { arrivalsOnly } from '../../../engine/mechanisms/arrivals-only.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import { defineMechanism, definePriceRule, stateless } from '../../../sdk/index.js';
import {
  builtIn,
  buyer,
  cases,
  longStays,
  mechanismNames,
  paramsFor,
  seller,
  truthfulMarkets,
} from '../markets.js';

/** All that a result is made from. */
function recordOf(play, mechanism, { traders, patience, seed = 1 }, agent = configure(truthful)) {
  const fills = [];
  const markets = fixedMarkets(populationOf(traders, { patience }), seed);
  const played = play({ markets, mechanism, agents: [agent], onFill: (fill) => fills.push(fill) });
  const { statuses, periods, prices, late, claimed } = played.ledger;
  const claims = [claimed.arrivals, claimed.departures, claimed.values];
  const scores = [scoreMarket(played), scoreAgents(played)];
  return {
    statuses,
    periods,
    prices,
    late,
    claims,
    fills,
    scores,
    assignment: played.assignment,
    agentStats: played.agentStats,
  };
}

function expectSame(...given) {
  expect(recordOf(playField, ...given)).toEqual(recordOf(trainAndPlay, ...given));
}

const generated = { traders: generateTraders({ size: 150, interarrival: 0.2 }, 3), patience: 6 };
const pair = { traders: [buyer('b', 1, 2, 9), seller('s', 1, 3, 1)], patience: 2 };

test.each(mechanismNames)('a truthful field under %s ends as it does over the bus', (name) => {
  fc.assert(
    fc.property(truthfulMarkets, paramsFor(name), (market, params) =>
      expectSame(builtIn(name, params), market),
    ),
    {
      ...cases(40),
      examples: [generated, ...fc.sample(longStays, { seed: 1, numRuns: 1 })].map((market) => [market, {}]),
    },
  );
});

test('a truthful agent with latency still has it', () => {
  expectSame(builtIn('greedy'), generated, { ...configure(truthful), latency: 1 });
});

test.each([chain, postedQueue])(
  "a user's rule draws the same chances, and cannot change an order",
  (wrap) => {
    const ruleOf = (step) => configure(wrap(definePriceRule({ name: 'own', create: () => stateless(step) })));
    expectSame(
      ruleOf(() => 90 + 20 * Math.random()),
      generated,
    );
    const meddler = ruleOf(({ left }) => left.forEach((order) => (order.value = 0)));
    expect(() => recordOf(playField, meddler, generated)).toThrow(/read only/);
  },
);

test('a mechanism that wraps a built-in one is shown the book', () => {
  const { plugin } = builtIn('posted-queue');
  const lengths = [];
  const create = (context) => {
    const auction = plugin.create(context);
    return (shown) => (lengths.push(shown.book.length), auction(shown));
  };
  recordOf(playField, configure(defineMechanism({ ...plugin, create })), pair);
  expect(lengths[0]).toBe(2);
});

test.each([
  [(bid) => [bid, bid], 1, /used the order of b twice/],
  [(bid) => [bid], 3, /used the order of b after its departure in period 2/],
  [(bid) => [{ ...bid }], 1, /not an order/],
])('a mechanism that never reads the book is still checked: %#', (refuse, when, message) => {
  const create = () => {
    let bid;
    return arrivalsOnly(({ period, arrivals }) => {
      bid ??= arrivals[0];
      return { matches: [], refused: period === when ? refuse(bid) : [] };
    });
  };
  expect(() => recordOf(playField, configure(defineMechanism({ name: 'bad', create })), pair)).toThrow(
    message,
  );
});
