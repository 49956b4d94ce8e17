import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { smooth } from '../../../arenas/experiments/search.js';
import { summarizeTune } from '../../../arenas/experiments/tune/summary.js';
import { sweep, tune } from '../../../arenas/node/index.js';
import { InputError } from '../../../engine/errors.js';
import { commandJson } from '../../e2e/in-process.js';
import { charging, near, pairs } from './helpers.js';

const inProcess = (options) => tune({ workers: 0, trials: 2, ...options });
const forRevenue = (mechanism, options) =>
  inProcess({ mechanism, traders: pairs(4), objective: 'revenue', ...options });
const peakAt = (best) => (x) => 900 / (1 + Math.abs(x - best));

test('smoothing averages a score with its neighbours', () => {
  expect(smooth([3, 9, 0, 6])).toEqual([6, 4, 5, 3]);
});

describe('a planted best value', () => {
  // Each round narrows eight steps to two, so the last round's step is 1/128 of the range.
  test.each([0, 0.3, 3.7, 9.9, 10])('is found at %d, to within half the last step', async (planted) => {
    const { best } = await forRevenue(charging(z.number().min(0).max(10).default(5), peakAt(planted)));
    expect(Math.abs(best - planted)).toBeLessThan(10 / 256 + 0.01);
  });

  test('is found exactly among whole numbers, and measured against the default', async () => {
    const result = await forRevenue(charging(z.int().min(1).max(100).default(35), peakAt(37)));
    expect(result).toMatchObject({
      best: 37,
      tuned: { value: 37, mean: near(0.9) },
      baseline: { value: 35, mean: near(0.3) },
      gain: { mean: near(0.6) },
    });
  });

  test("is found on the log scale of a schema's hint", async () => {
    const x = z
      .number()
      .default(1)
      .meta({ tune: { min: 1e-4, max: 1e4, scale: 'log' } });
    const { best } = await forRevenue(charging(x, (value) => peakAt(Math.log(0.003))(Math.log(value))));
    expect(Math.abs(Math.log(best / 0.003))).toBeLessThan(0.08);
  });

  test('is found beside a cliff, in a range that is given', async () => {
    const { best } = await forRevenue(
      charging(z.number().default(1), (x) => x),
      { min: 0, max: 1700 },
    );
    expect(best).toBeGreaterThan(1000 - 1700 / 128);
    expect(best).toBeLessThanOrEqual(1000);
  });

  test('is never an excluded bound, and the summary says that it is at an end', async () => {
    const result = await forRevenue(charging(z.number().gt(0).lt(1).default(0.5), peakAt(0)));
    expect(result.best).toBe(0.001);
    expect(JSON.stringify(summarizeTune(result))).toContain('at an end of that range');
  });
});

test.each([
  ['generated markets', { size: 20 }],
  ['given traders', { traders: pairs(10).map((trader, at) => ({ ...trader, value: trader.value + at })) }],
])('with %s, no order is seen both in the search and afterwards', async (_, market) => {
  // The default lies outside the range, so it is played only when measuring.
  const seen = { search: new Set(), afterwards: new Set() };
  const definition = charging(z.number().default(-1), () => 0);
  const mechanism = {
    ...definition,
    create: (context) => (round) => {
      if (context.params.x !== 0) {
        const stage = context.params.x < 0 ? seen.afterwards : seen.search;
        for (const { value } of round.book) stage.add(value);
      }
      return definition.create(context)(round);
    },
  };
  const result = await inProcess({ ...market, mechanism, min: 0, max: 1 });
  expect(summarizeTune(result).answer).toMatch(/^No value of x/);
  expect(Math.min(seen.search.size, seen.afterwards.size)).toBeGreaterThanOrEqual(10);
  expect([...seen.search].filter((value) => seen.afterwards.has(value))).toEqual([]);
});

test('what it measures is what sweep gives for that value', async () => {
  const market = { size: 100, volatility: 0.05, trials: 3, workers: 0 };
  const { best, tuned, baseline, config } = await tune({ ...market, mechanism: 'chain-ewma' });
  expect(config.param).toBe('smoothing');
  const { rows } = await sweep({ ...market, mechanisms: ['chain-ewma'], vary: { smoothing: [best, 0.05] } });
  expect(rows.map(({ allocative, stderr }) => [allocative, stderr])).toEqual(
    [tuned, baseline].map(({ mean, stderr }) => [mean, stderr]),
  );
});

test('an agent is tuned for its own utility: shading pays under greedy, and not at a fixed price', async () => {
  const command =
    'tune --agent shade --range 0:0.2 --size 200 --volatility 0 --trials 4 --samples 5 --mechanism';
  expect((await commandJson(`${command} greedy --workers 1`)).best).toBeGreaterThan(0.01);
  expect((await commandJson(`${command} posted-queue:rule=fixed --workers 0`)).best).toBeLessThan(0.02);
});

test.each([
  [{ mechanism: 'greedy' }, /no numeric parameter to tune/],
  [{ mechanism: 'chain-ewma', param: 'smothing' }, /smoothing/],
  [{ param: 'variant' }, /not a number/],
  [{ agents: ['random-lie'] }, /Choose one with --param/],
  [{ mechanism: charging(z.number().default(1), () => 0) }, /--range/],
  [{ mechanism: 'chain-ewma', min: 0.5, max: 0.1 }, /lower end first/],
  [{ mechanism: 'chain-ewma', min: 0.5, max: 3 }, /smoothing/],
  [{ mechanism: 'chain-fixed', min: 0, scale: 'log' }, /log scale/],
  [{ min: 1.2, max: 1.8 }, /holds no value/],
  [{ objective: 'utility' }, /Leave the objective out/],
  [{ traders: pairs(1) }, /at least two periods/],
  [{ size: 0 }, /No trade could gain/],
])('bad input %#', async (options, message) => {
  const error = await inProcess(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
