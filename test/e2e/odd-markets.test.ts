import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as builtInAgents from '../../agents/index.js';
import { audit, run, sweep, tournament } from '../../arenas/node/index.js';
import { mechanisms } from '../../engine/index.js';
import { folderWith } from './cli.js';
import { commandJson, commandLine } from './in-process.js';

const MECHANISMS = Object.keys(mechanisms);
const AGENTS = Object.values(builtInAgents).map(({ name }) => name);

const market = (rows) =>
  rows.map(([side, arrival, departure, value], index) => ({
    id: `t${index}`,
    side,
    arrival,
    departure,
    value,
  }));

/**
 * The best trades are 10 − 1, 8 − 2 and 7 − 4, for an optimum of 18. Greedy makes all three. McAfee makes the
 * first two at (3 + 9) / 2, and the last pair is no quorum. Trade reduction makes only the first, at 8 and 2.
 */
const PLAIN = [
  ...[10, 8, 3].map((value) => ['buyer', 1, 2, value]),
  ...[1, 2, 9].map((value) => ['seller', 1, 2, value]),
  ['buyer', 3, 4, 7],
  ['seller', 4, 5, 4],
];
const valued = (change) => PLAIN.map(([side, from, to, value]) => [side, from, to, change(value, side)]);
const later = (periods, rows = PLAIN) =>
  rows.map(([side, from, to, value]) => [side, from + periods, to + periods, value]);

const NO_OPTIMUM = {
  'no traders': [],
  'only buyers': PLAIN.filter(([side]) => side === 'buyer'),
  'only sellers': PLAIN.filter(([side]) => side === 'seller'),
  'nobody overlapping': PLAIN.map(([side, , , value], index) => [side, 2 * index + 1, 2 * index + 2, value]),
  'every cost above every value': valued((value, side) => (side === 'seller' ? value + 10 : value)),
  'all values equal': valued(() => 5),
  'all values 0': valued(() => 0),
};

/** With the optimum, which greedy reaches, and the surplus under McAfee and under trade reduction. */
const WORKED = {
  'values of 1e-9': [valued((value) => value * 1e-9), 18e-9, 15e-9, 9e-9],
  'values of 1e15': [valued((value) => value * 1e15), 18e15, 15e15, 9e15],
  // The last buyer and seller no longer meet.
  'a patience of 0': [PLAIN.map(([side, from, , value]) => [side, from, from, value]), 15, 15, 9],
  // All four buyers are worth serving. McAfee's dummy ask is infinite, so it too gives up the third pair.
  'zero costs': [valued((value, side) => (side === 'seller' ? 0 : value)), 28, 18, 18],
  'periods from 1,700,000,000': [later(1_699_999_999), 18, 15, 9],
  'gaps of a million periods': [[...PLAIN, ...later(1e6), ...later(2e6)], 54, 45, 27],
};

const ALL = [...Object.entries(NO_OPTIMUM), ...Object.entries(WORKED).map(([name, [rows]]) => [name, rows])];

describe.each(Object.entries(NO_OPTIMUM))('with %s, the optimum is 0', (_, rows) => {
  const traders = market(rows);
  const noShares = { allocative: null, net: null, revenue: null };

  it('in a run of any mechanism', async () => {
    for (const mechanism of MECHANISMS) {
      const result = await run({ traders, mechanism });
      expect(result, mechanism).toMatchObject({ traders: rows.length, optimum: 0, surplus: 0, ...noShares });
    }
  });

  it('in a tournament, an audit and a sweep', async () => {
    const options = { traders, trials: 2, agents: ['truthful', 'shade'] };
    const noScore = { mean: null, low: null, high: null, faults: 0 };
    const { results } = await tournament({ ...options, headToHead: true, evolve: true });
    expect(results).toMatchObject([{ standings: [noScore, noScore], scoredTrials: 0 }]);
    expect(await audit({ ...options, agents: ['shade'], mechanism: 'greedy' })).toMatchObject({
      average: [{ gain: null, low: null, high: null, pays: false }],
      hindsight: { traders: rows.length, profitable: 0, maxGain: 0, examples: [] },
    });
    expect((await sweep({ ...options, vary: { patience: [1] }, mechanisms: ['greedy'] })).rows).toMatchObject(
      [noShares],
    );
  });
});

describe.each(Object.entries(WORKED))('with %s, the figures are right', (_, [rows, ...surpluses]) => {
  const traders = market(rows);
  const [optimum] = surpluses;
  const worked = ['greedy', 'chain-mcafee', 'chain-trade-reduction'];
  const shares = surpluses.map((surplus) => expect.closeTo(surplus / optimum, 12));

  it('in a run of any mechanism', async () => {
    for (const mechanism of MECHANISMS) {
      const result = await run({ traders, mechanism });
      expect(result.optimum / optimum, mechanism).toBeCloseTo(1, 12);
      expect(result.surplus / optimum, mechanism).toBeCloseTo(result.allocative, 12);
      expect(result.allocative, mechanism).toBeLessThan(1 + 1e-12);
      expect(Math.min(result.net, result.revenue), mechanism).toBeGreaterThanOrEqual(0);
      if (worked.includes(mechanism)) expect(result.allocative).toEqual(shares[worked.indexOf(mechanism)]);
    }
  });

  it('in a tournament and a sweep', async () => {
    // Greedy keeps no money, so the traders get the whole optimum.
    const { results } = await tournament({
      traders,
      mechanisms: ['greedy'],
      agents: ['truthful', 'truthful'],
      trials: 2,
    });
    expect(results[0].standings.map(({ mean }) => mean)).toEqual([shares[0], shares[0]]);
    const { rows } = await sweep({ traders, vary: { clearEvery: [1] }, mechanisms: worked, trials: 2 });
    expect(rows.map(({ allocative }) => allocative)).toEqual(shares);
  });

  it('in an audit of a truthful mechanism', async () => {
    const { hindsight } = await audit({ traders, mechanism: 'posted-queue', trials: 2 });
    expect(hindsight).toMatchObject({ traders: rows.length, profitable: 0, maxGain: 0 });
  });
});

it.each(ALL)('every agent plays %s with finite figures and no fault', async (_, rows) => {
  for (const mechanism of ['chain-ewma', 'open-outcry']) {
    for (const agent of AGENTS) {
      const result = await run({ traders: market(rows), mechanism, agents: [agent] });
      expect(result.agents, `${agent} under ${mechanism}`).toMatchObject([
        { faults: 0, utility: expect.toSatisfy(Number.isFinite) },
      ]);
    }
  }
});

it.each(MECHANISMS)('%s does not depend on the unit of money or the first period', async (mechanism) => {
  const { trades, allocative, revenue } = await run({ traders: market(PLAIN), mechanism });
  // The continuous auction takes one period's orders in the order of that period's lottery.
  const later = mechanism === 'continuous' ? [] : ['periods from 1,700,000,000'];
  for (const name of ['values of 1e-9', 'values of 1e15', ...later]) {
    expect(await run({ traders: market(WORKED[name][0]), mechanism }), name).toMatchObject({
      trades,
      allocative: expect.closeTo(allocative, 9),
      revenue: expect.closeTo(revenue, 9),
    });
  }
});

// Greedy trades at the midpoint, so either of a lone pair gains half the spread by claiming the other's value.
it.each([
  ['values of 1e-9', 1, 10e-9, 2e-9],
  ['values of 1e15', 1, 10e15, 2e15],
  ['a zero cost', 1, 10, 0],
  ['period 1,700,000,000', 1_700_000_000, 10, 2],
])('the audit finds the gain from shading with %s', async (_, period, value, cost) => {
  const traders = market([
    ['buyer', period, period, value],
    ['seller', period, period, cost],
  ]);
  const { hindsight } = await audit({ traders, mechanism: 'greedy', trials: 2 });
  expect(hindsight.profitable).toBe(2);
  expect(hindsight.maxGain / (value - cost)).toBeCloseTo(0.5, 4);
});

describe('a generated market', () => {
  it.each([{ size: 0 }, { spread: 0, volatility: 0 }])('with %j has an optimum of 0', async (settings) => {
    for (const mechanism of MECHANISMS) {
      expect(await run({ size: 20, ...settings, mechanism })).toMatchObject({ optimum: 0, allocative: null });
    }
  });

  it('with a patience of 0 is a row of static markets, each of which greedy solves', async () => {
    const { rows } = await sweep({ size: 50, vary: { patience: [0] }, mechanisms: ['greedy'], trials: 3 });
    expect(rows[0].allocative).toBeCloseTo(1, 12);
  });

  it('gives one trial the figures of a run, and no interval', async () => {
    const options = { size: 50, trials: 1 };
    const { allocative, net } = await run({ size: 50 });
    const noInterval = { low: null, high: null };
    const { results } = await tournament({ ...options, agents: ['truthful'] });
    expect(results[0].standings).toMatchObject([{ mean: expect.closeTo(net, 12), ...noInterval }]);
    const { rows } = await sweep({ ...options, vary: { interarrival: [0.5] }, mechanisms: ['chain-mcafee'] });
    expect(rows).toMatchObject([{ allocative, stderr: null }]);
    const { average } = await audit({ ...options, agents: ['shade'], sample: 2 });
    expect(average).toMatchObject([{ gain: expect.toSatisfy(Number.isFinite), ...noInterval, pays: false }]);
  });
});

describe('on the command line', () => {
  const fileOf = (rows) => ['side,arrival,departure,value', ...rows].join('\n');

  it.each(['run', 'tournament --trials 1', 'audit --trials 1', 'sweep --trials 1 --vary patience=0,1'])(
    '%s says why an empty market has no shares',
    async (command) => {
      const folder = folderWith({ 'none.csv': fileOf([]) });
      const { status, stdout, stderr } = await commandLine(`${command} --traders none.csv --out out`, {
        cwd: folder,
      });
      expect(status, stderr).toBe(0);
      for (const text of [stdout, readFileSync(join(folder, 'out/report.html'), 'utf8')]) {
        expect(text).toMatch(/optimum\s+(is|was|of)\s+0/);
        expect(text).not.toMatch(/NaN|Infinity|undefined/);
      }
    },
  );

  it('reads periods from 1,700,000,000, gaps of a million and values of 1e-9 from a file', async () => {
    const tiny = WORKED['values of 1e-9'][0];
    const folder = folderWith({ 'odd.csv': fileOf([...later(17e8, tiny), ...later(17e8 + 1e6, tiny)]) });
    expect(await commandJson('run --traders odd.csv', { cwd: folder })).toMatchObject({
      trades: 4,
      allocative: expect.closeTo(15 / 18, 12),
    });
  });
});
