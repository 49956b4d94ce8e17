import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generateTraders } from '../../../engine/index.js';
import {
  builtIn,
  cases,
  contextOf,
  isChain,
  marketsWithLies,
  mechanismNames,
  longStays,
  paramsFor,
  play,
} from '../markets.js';
import { referenceMechanisms } from '../reference/mechanisms.js';

const near = (a, b) => Math.abs(a - b) <= 1e-9 * Math.max(a, b);

/** The reference's outcomes, and whether a computed price came so near a value that rounding decides. */
function reference(name, params, market) {
  const { prior, lottery, random, rules } = contextOf(market);
  const orders = market.traders.map((trader) => ({ ...trader, ...market.lies?.[trader.id] }));
  const rounds = /ewma|recency|blum|steady|adaptive|dealer|guided/.test(params.rule ?? name);
  let tooClose = false;
  const onPrice = (price) => {
    if (!rounds || price === 0 || price === (params.initialPrice ?? prior.typical)) return;
    tooClose ||= orders.some(({ value }) => near(value, price));
  };
  const { patience } = market;
  if (!referenceMechanisms[name]) throw new Error(`Add ${name} to test/engine/reference/mechanisms.ts.`);
  const outcomes = referenceMechanisms[name]({
    orders,
    patience,
    params,
    prior,
    lottery,
    firstDraw: random(),
    firstPeriod: Math.max(1, Math.min(...market.traders.map(({ arrival }) => arrival)) - patience - 1),
    lastPeriod: rules.lastPeriod,
    onPrice,
  });
  return { outcomes, tooClose };
}

function disagreements({ outcomes }, expected) {
  return outcomes
    .map(({ id, status, period, price }) => ({ id, got: { status, period, price }, wanted: expected[id] }))
    .filter(
      ({ got, wanted }) =>
        got.status !== wanted.status || got.period !== wanted.period || !near(got.price, wanted.price),
    );
}

// The reference plays every period, so these tests also show that skipping the empty ones changes nothing.
describe.each(mechanismNames)('%s agrees with the reference', (name) => {
  test('on small markets with ties, zeros, gaps and lies', () => {
    let trades = 0;
    const agrees = (market, params) => {
      const { outcomes, tooClose } = reference(name, params, market);
      const result = play(builtIn(name, params), market);
      const differences = disagreements(result, outcomes);
      fc.pre(!tooClose || differences.length === 0);
      expect(differences).toEqual([]);
      trades += result.trades;
    };
    const settings = { ...cases(name.endsWith('-queue') ? 700 : 300), maxSkipsPerRun: 0.1 };
    fc.assert(fc.property(marketsWithLies, paramsFor(name), agrees), settings);
    expect(trades).toBeGreaterThan(50);
  });

  test('with stays long enough for admission to sum up past rounds, and for the book to grow', () => {
    const agrees = (market, params) => {
      const { outcomes, tooClose } = reference(name, params, market);
      const differences = disagreements(play(builtIn(name, params), market), outcomes);
      fc.pre(!tooClose || differences.length === 0);
      expect(differences).toEqual([]);
    };
    fc.assert(fc.property(longStays, paramsFor(name), agrees), cases(12));
  });

  const generated = [
    { interarrival: 0.5, patience: 6, volatility: 0.01, size: 200 },
    { interarrival: 0.25, patience: 2, volatility: 0.08, size: 200 },
    // Books this large take the engine's other sorting paths.
    { interarrival: 0.01, patience: 3, volatility: 0.01, size: 200 },
  ];
  test.each(generated)('on a generated market, interarrival $interarrival', (options) => {
    const market = { traders: generateTraders(options, 7), patience: options.patience, seed: 7 };
    const variants = isChain(name)
      ? [{}, { variant: 'lenient' }, { variant: 'strict', clearEvery: 2 }]
      : [{}];
    for (const params of variants) {
      const { outcomes } = reference(name, params, market);
      expect(disagreements(play(builtIn(name, params), market), outcomes)).toEqual([]);
    }
  });
});
