import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { parseAxes } from '../../../arenas/experiments/sweep/axes.js';
import { summarizeSweep } from '../../../arenas/experiments/sweep/summary.js';
import { run, sweep } from '../../../arenas/node/index.js';
import { trialSeed } from '../../../engine/chance.js';
import { InputError } from '../../../engine/errors.js';
import { folderWith } from '../../e2e/cli.js';
import { commandJson, commandLine } from '../../e2e/in-process.js';
import { charging, mean, near, pairs, stderr } from './helpers.js';

const inProcess = (options) => sweep({ workers: 0, ...options });

test('every point is the mean of what run gives on the same markets', async () => {
  const common = { size: 40, agents: ['random-lie', 'overbid', 'random-lie'] };
  const { rows } = await inProcess({
    ...common,
    mechanisms: ['chain-ewma:smoothing=0.9,clearEvery=2', 'chain-mcafee'],
    vary: { smoothing: [0.1, 0.5], patience: [1, 4] },
    trials: 3,
    seed: 7,
  });
  expect(rows).toHaveLength(8);
  for (const { mechanism: label, at, ...row } of rows) {
    const mechanism = label === 'chain-mcafee' ? label : `${label},smoothing=${at.smoothing}`;
    const runs = await Promise.all(
      [0, 1, 2].map((trial) =>
        run({ ...common, mechanism, patience: at.patience, seed: trialSeed(7, trial) }),
      ),
    );
    const [allocative, net, revenue] = ['allocative', 'net', 'revenue'].map((key) =>
      runs.map((one) => one[key]),
    );
    expect(row).toEqual({
      allocative: near(mean(allocative)),
      net: near(mean(net)),
      revenue: near(mean(revenue)),
      stderr: near(stderr(allocative)),
      netStderr: near(stderr(net)),
      revenueStderr: near(stderr(revenue)),
      trials: 3,
      faults: 0,
    });
  }
  expect(new Set(rows.map(({ allocative }) => allocative)).size).toBeGreaterThan(4);
});

test("a plugin's own parameter gives the figures worked out by hand", async () => {
  const mechanisms = [charging(z.number().default(0), (x) => x)];
  const { rows } = await inProcess({ traders: pairs(3), mechanisms, vary: { x: [250, 1001] }, trials: 1 });
  expect(rows).toMatchObject([
    { at: { x: 250 }, allocative: 1, net: 0.75, revenue: 0.25, stderr: null },
    { at: { x: 1001 }, allocative: 0, net: 0, revenue: 0 },
  ]);
});

test('markets with nothing to gain have no figure, and the report says so', async () => {
  const out = folderWith();
  const { rows } = await inProcess({ vary: { size: [0, 30] }, mechanisms: ['greedy'], trials: 2, out });
  expect(rows).toMatchObject([{ allocative: null, stderr: null, trials: 0 }, { trials: 2 }]);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('optimum of 0 are left out');
});

test('patience can vary on a file that needs --decimal', async () => {
  const folder = folderWith({ 't.csv': 'side;arrival;departure;value\nb;1;2;1,200\ns;2;2;1,100\n' });
  const options = { traders: join(folder, 't.csv'), decimal: 'comma', mechanisms: ['greedy'], trials: 1 };
  const { rows } = await inProcess({ ...options, vary: { patience: [1, 2] } });
  expect(rows.map(({ allocative }) => allocative)).toEqual([near(1), near(1)]);
});

test('--vary reads lists, steps and words', () => {
  expect(parseAxes(['a=0.1:0.3:0.1, 7', ' b = strict,true'])).toEqual({
    a: [0.1, 0.2, 0.3, 7],
    b: ['strict', true],
  });
});

describe('bad input', () => {
  test.each(['a', 'a=', 'a=1,,2', 'a=1:5', 'a=5:1:1', 'a=1:5:0', 'a=0:1:1e-9'])('--vary %s', (text) => {
    expect(() => parseAxes([text])).toThrow(/FROM:TO:STEP/);
  });

  test.each([
    [{ vary: { patience: [1], size: [1], spread: [0] } }, /one or two things, not 3/],
    [{ vary: { smothing: [0.1] } }, /smoothing/],
    [{ vary: { smoothing: [0.1, 2] } }, /smoothing/],
    [{ vary: { patience: [2, -1] } }, /patience/],
    [{ vary: { patience: [2] }, patience: 3 }, /both given and varied/],
    [{ vary: { rule: ['median'] } }, /one --mechanism for each/],
    [{ vary: { volatility: [0] }, traders: pairs(1) }, /generated market/],
  ])('%j', async (options, message) => {
    const error = await inProcess({ trials: 1, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

test('the command gives the same result in a pool, and exits with 2 for a value out of range', async () => {
  const command = 'sweep --size 30 --trials 3 --vary patience=1,3 --vary smoothing=0.1,';
  expect(await commandJson(`${command}0.5 --workers 2`)).toEqual(
    await commandJson(`${command}0.5 --workers 0`),
  );
  expect(await commandLine(`${command}5 --workers 1`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('smoothing'),
  });
});

test('the note on the charts names an axis only if they leave out some of its values', async () => {
  const [many, few] = [
    [1, 2, 3, 4, 5, 6, 7, 8, 9],
    [5, 6],
  ];
  const noteOf = async (vary) =>
    summarizeSweep(await inProcess({ mechanisms: ['greedy'], trials: 1, vary })).sections.at(-1).notes[0];
  expect(await noteOf({ size: few, patience: many })).toContain('8 of the 9 values of patience');
  expect(await noteOf({ patience: many, size: few })).not.toContain('values of');
});

test('a single market is not called a tie', async () => {
  const result = await inProcess({ mechanisms: ['greedy', 'chain-mcafee'], trials: 1, vary: { size: [20] } });
  const { table, notes } = summarizeSweep(result).sections.find(({ table }) => table?.name === 'leads');
  expect(table.rows).toEqual([['greedy', 'chain-mcafee', 0, 0, 0]]);
  expect(notes[0]).toContain('too few for a test');
});

test('differences, losses and the file of trials agree with what run gives on the same markets', async () => {
  const out = folderWith();
  const mechanisms = ['chain-mcafee', 'posted-queue', 'greedy'];
  const vary = { patience: [1, 4], smoothing: [0.1, 0.5] };
  const { rows, differences } = await inProcess({ size: 30, mechanisms, vary, trials: 4, losses: true, out });
  const at = { patience: 4, smoothing: 0.5 };
  const runsOf = (mechanism) =>
    Promise.all(
      [0, 1, 2, 3].map((trial) =>
        run({ size: 30, mechanism, patience: 4, seed: trialSeed(1, trial), losses: true }),
      ),
    );
  const [queue, greedy] = [await runsOf('posted-queue:smoothing=0.5'), await runsOf('greedy')];
  const leads = greedy.map(({ allocative }, trial) => allocative - queue[trial].allocative);
  // Student's t for three degrees of freedom, with 5% shared among three pairs.
  const margin = 4.85666 * stderr(leads);
  expect(differences).toHaveLength(12);
  expect(differences).toContainEqual({
    at,
    mechanism: 'greedy',
    versus: 'posted-queue',
    mean: near(mean(leads)),
    low: expect.closeTo(mean(leads) - margin, 4),
    high: expect.closeTo(mean(leads) + margin, 4),
    significant: mean(leads) > margin,
  });
  expect(rows[7]).toMatchObject({
    at,
    losses: { refused: near(mean(queue.map(({ losses }) => losses.refused))) },
  });

  const lines = (name) => readFileSync(join(out, name), 'utf8').trim().split('\n');
  const { allocative, net, revenue, losses } = queue[2];
  expect(lines('trials.csv')).toHaveLength(1 + 3 * 4 * 4);
  expect(lines('trials.csv')).toContain(
    ['posted-queue', 4, 0.5, 3, trialSeed(1, 2), allocative, net, revenue, ...Object.values(losses)].join(),
  );
  expect(lines('sweep.csv')[0]).toContain('allocative,stderr,net,netStderr,revenue,revenueStderr');
});
