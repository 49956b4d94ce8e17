import fc from 'fast-check';
import { expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { playField } from '../../../arenas/core/markets/play.js';
import { configure, generateTraders, postedQueue, chain } from '../../../engine/index.js';
import { fixedMarkets, trainAndPlay } from '../../../engine/market/market-spec.js';
import { scoreAgents, scoreMarket } from '../../../engine/market/score.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import { definePriceRule, stateless } from '../../../sdk/index.js';
import { builtIn, cases, longStays, mechanismNames, paramsFor, truthfulMarkets } from '../markets.js';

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
