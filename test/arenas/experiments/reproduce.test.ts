import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { summarizeReproduce } from '../../../arenas/experiments/reproduce/summary.js';
import { reproduce, sweep } from '../../../arenas/node/index.js';
import { folderWith } from '../../e2e/cli.js';
import { commandJson, commandLine } from '../../e2e/in-process.js';
import { mean, near } from './helpers.js';

/** The paper's table as it is printed: net, allocative and revenue, calm and then volatile. */
const PRINTED = `
chain-mcafee          0.33 0.47 0.14 0.40 0.45 0.05
chain-active-mcafee   0.24 0.35 0.11 0.32 0.37 0.05
chain-windowed-mcafee 0.24 0.26 0.02 0.21 0.23 0.03
chain-clearing        0.33 0.34 0.01 0.17 0.17 0.01
chain-ewma            0.33 0.35 0.03 0.19 0.22 0.03
chain-fixed           0.23 0.23 0.00 0.04 0.04 0.00
chain-history-mcafee  0.33 0.34 0.01 0.15 0.16 0.01
chain-median          0.33 0.34 0.01 0.17 0.18 0.01
blum                  0.10 0.10 0.00 0.02 0.02 0.00
greedy                0.86 0.86 0.00 0.87 0.87 0.00
open-outcry           0.82 0.82 0.00 0.23 0.23 0.00`;
const OURS = [
  'chain-mcafee:variant=lenient',
  'chain-mcafee:variant=strict',
  'posted-queue:rule=ewma',
  'posted-queue:rule=recency',
];
const LATER = ['dealer-queue', 'chain-guided-mcafee'];
const SCENARIOS = { calm: { patience: 6, volatility: 0.01 }, volatile: { patience: 2, volatility: 0.08 } };
const SMALL = { size: 25, trials: 2 };

let result;
beforeAll(async () => {
  result = await reproduce({ ...SMALL, tuningTrials: 1, workers: 0 });
});

const pointsWith = (wanted) =>
  result.points.filter((point) => Object.entries(wanted).every(([key, value]) => point[key] === value));

async function sweptAt({ mechanism, agent, params, interarrival, volatility, patience, seed }) {
  const vary = {
    patience: [patience],
    ...Object.fromEntries(Object.entries(params).map(([key, value]) => [key, [value]])),
  };
  const options = { ...SMALL, interarrival, volatility, seed, vary, workers: 0 };
  return (await sweep({ ...options, mechanisms: [mechanism], agents: [agent] })).rows[0];
}

test("the table has the paper's eleven rows with its figures, then four more, and after both scenarios two more", () => {
  const printed = PRINTED.trim()
    .split('\n')
    .map((line) => line.split(/ +/));
  const expected = ['calm', 'volatile'].flatMap((scenario, at) => [
    ...printed.map(([name, ...figures]) => [
      scenario,
      name,
      ...figures.slice(3 * at, 3 * at + 3).map(Number),
    ]),
    ...OURS.map((name) => [scenario, name, null, null, null]),
  ]);
  for (const scenario of ['calm', 'volatile'])
    expected.push(...LATER.map((name) => [scenario, name, null, null, null]));
  expect(
    result.rows.map((row) => [row.scenario, row.mechanism, row.paperNet, row.paper, row.paperRevenue]),
  ).toEqual(expected);
});

test('a row is the mean of eight points on independent markets, with the standard error of that mean', () => {
  for (const { scenario, mechanism, ...row } of result.rows) {
    const points = pointsWith({ mechanism, ...SCENARIOS[scenario] }).filter(
      ({ params }) => mechanism !== 'chain-mcafee' || !params.clearEvery,
    );
    expect(points.map(({ interarrival }) => interarrival)).toEqual([
      0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5,
    ]);
    expect(new Set(points.map(({ seed }) => seed)).size).toBe(8);
    expect(row).toMatchObject({
      allocative: near(mean(points.map(({ allocative }) => allocative))),
      net: near(row.allocative - mean(points.map(({ revenue }) => revenue))),
      stderr: near(Math.sqrt(mean(points.map(({ stderr }) => stderr ** 2)) / 8)),
    });
  }
});

test('sweep gives a point again from its seed and parameters, and all mechanisms share that seed', async () => {
  const points = pointsWith({ interarrival: 1, ...SCENARIOS.calm });
  expect(points).toHaveLength(17 + 7);
  expect(new Set(points.map(({ seed }) => seed)).size).toBe(1);
  for (const point of points) {
    const { allocative, net, stderr } = point;
    expect(await sweptAt(point), point.mechanism).toMatchObject({ allocative, net, stderr });
  }
});

test('clearEvery is tuned in the strict and the guided row alone', () => {
  const tuned = pointsWith({ interarrival: 0.5 }).filter(({ params }) => 'clearEvery' in params);
  expect(tuned.map(({ mechanism }) => mechanism)).toEqual([OURS[1], OURS[1], LATER[1], LATER[1]]);
});

test('the five pairs of figures plot the points that their titles name', async () => {
  const charts = summarizeReproduce(result).sections.flatMap(({ charts = [] }) =>
    charts.filter(({ type }) => type === 'lines'),
  );
  expect(charts).toHaveLength(10);
  const plotted = (name, label, at) =>
    charts
      .find((chart) => chart.name === name)
      .series.find((line) => line.label === label)
      .points.find(({ x }) => x === at).y;
  const mcafee = (conditions, clearEvery) =>
    pointsWith({ mechanism: 'chain-mcafee', interarrival: 1, ...conditions }).find(
      ({ params }) => params.clearEvery === clearEvery,
    );
  expect(plotted('net-interarrival-calm', 'chain-mcafee', 0.1)).toBe(
    mcafee({ ...SCENARIOS.calm, interarrival: 0.1 }).net,
  );
  expect(plotted('volatility-volatile', 'chain-mcafee', 0.04)).toBe(
    mcafee({ patience: 2, volatility: 0.04 }).allocative,
  );
  expect(plotted('patience-calm', 'chain-mcafee', 10)).toBe(
    mcafee({ patience: 10, volatility: 0.01 }).allocative,
  );
  expect(plotted('clearing-volatile', 'patience 8', 3)).toBe(
    mcafee({ patience: 8, volatility: 0.08 }, 3).allocative,
  );
});

test('--quick is the table alone, with four trials a point', async () => {
  const folder = folderWith();
  const { config, rows, points } = await commandJson(
    'reproduce --quick --size 10 --tuning-trials 2 --workers 1 --out .',
    { cwd: folder },
  );
  expect([config.trials, rows.length, points.length]).toEqual([4, 34, 272]);
  expect(readdirSync(folder)).toEqual(
    expect.arrayContaining(['report.html', 'table-calm.csv', 'table-volatile.csv', 'points.csv']),
  );
});

test('no trials is bad usage', async () => {
  expect(await commandLine('reproduce --trials 0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('trials'),
  });
});
