import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { tournament } from '../../../arenas/node/index.js';
import { findRestPoints } from '../../../arenas/tournament/evolution.js';
import { countMixes, mixesOf, PayoffTable } from '../../../arenas/tournament/payoff-table.js';
import { replicate } from '../../../arenas/tournament/replicator.js';
import { defineAgent } from '../../../sdk/index.js';
import { withSummary } from './helpers.js';

/** A symmetric game of two players, laid out as a table's scores. */
function game(matrix) {
  const table = new PayoffTable(matrix.length, 2);
  const scores = table.mixes.flatMap(([a, b]) => (a === b ? [matrix[a][a]] : [matrix[a][b], matrix[b][a]]));
  return { table, scores };
}
const closeTo = (numbers, digits = 4) => numbers.map((number) => expect.closeTo(number, digits));

test('payoffs are the expectation over the other groups', () => {
  const table = new PayoffTable(3, 5);
  expect([table.mixes.length, countMixes(3, 5), mixesOf(1, 4).length]).toEqual([21, 21, 1]);
  // An agent earns the square of the number of other groups that follow agent 0: a binomial's second moment.
  const scores = table.mixes.flatMap((mix) =>
    [...new Set(mix)].map(
      (agent) => (mix.filter((other) => other === 0).length - (agent === 0 ? 1 : 0)) ** 2,
    ),
  );
  const moment = 4 * 0.3 * 0.7 + (4 * 0.3) ** 2;
  expect(table.payoffs(scores, [0.3, 0.5, 0.2])).toEqual(closeTo([moment, moment, moment], 12));
});

test('a constant lead gives the logistic curve', () => {
  const { path, settled } = replicate(() => [0.7, 0.2], [0.1, 0.9], 0.7);
  expect(settled).toBe(true);
  for (const { time, shares } of path) expect(shares[0]).toBeCloseTo(1 / (1 + 9 * Math.exp(-0.5 * time)), 9);
});

test('hawks and doves rest at the mixed equilibrium', () => {
  const { table, scores } = game([
    [-2, 2],
    [0, 1],
  ]);
  const starts = [
    [0.9, 0.1],
    [0.01, 0.99],
  ];
  expect(findRestPoints(table, [scores], starts).restPoints).toMatchObject([
    { shares: closeTo([1 / 3, 2 / 3]), starts: 2, regret: expect.closeTo(0, 5), regretHigh: null },
  ]);
});

test('a stag hunt has two rest points, split at its mixed equilibrium', () => {
  const { table, scores } = game([
    [4, 0],
    [3, 3],
  ]);
  const starts = [0.76, 0.74, 0.2].map((stag) => [stag, 1 - stag]);
  const { restPoints, trajectories } = findRestPoints(table, [scores], starts);
  expect(restPoints.map(({ shares }) => shares)).toEqual([
    [0, 1],
    [1, 0],
  ]);
  expect(trajectories.map(({ restPoint }) => restPoint)).toEqual([1, 0, 0]);
});

test('rock, paper and scissors never come to rest', () => {
  const { table, scores } = game([
    [0, -1, 1],
    [1, 0, -1],
    [-1, 1, 0],
  ]);
  const { restPoints, trajectories } = findRestPoints(table, [scores], [[0.6, 0.3, 0.1]]);
  expect([restPoints, trajectories[0].restPoint]).toEqual([[], null]);
});

test('noise over trials shows in the bound on regret', () => {
  const trial = (lead) =>
    game([
      [1, 1],
      [1 - lead, 1 - lead],
    ]);
  const { table } = trial(0);
  const [point] = findRestPoints(table, [trial(0.3).scores, trial(-0.1).scores], [[0.5, 0.5]]).restPoints;
  // The other agent gains −0.1 on average, with a standard error of 0.2. Student's t at 2.5% is 25.4517.
  expect(point).toMatchObject({
    shares: [1, 0],
    regret: 0,
    regretHigh: expect.closeTo(-0.1 + 25.4517 * 0.2, 3),
  });
});

test('truth-telling takes over under the posted queue, and not under greedy', async () => {
  const { results } = await tournament({
    agents: ['truthful', 'shade', 'last-minute'],
    mechanisms: ['greedy', 'posted-queue'],
    size: 300,
    trials: 3,
    evolve: true,
    groups: 4,
  });
  const [greedy, queue] = results.map(({ evolution }) => evolution.restPoints.map(({ shares }) => shares[2]));
  expect(Math.max(...greedy)).toBeLessThan(0.5);
  expect(queue).toEqual([1]);
});

test('too many mixes are refused at once', async () => {
  await expect(tournament({ evolve: true, groups: 50 })).rejects.toThrow(/mixes, and the limit is/);
});

test("a rest point has its own efficiency, and not the equal mix's", async () => {
  // With a surplus of 20, a demand for 12 pays against the truth, and two such demands make no trade: hawks and doves.
  const traders = [
    { id: 'b', side: 'buyer', arrival: 1, departure: 1, value: 70 },
    { id: 's', side: 'seller', arrival: 1, departure: 1, value: 50 },
  ];
  const hawk = defineAgent({
    name: 'hawk',
    create: () => (market) =>
      market.arrivals$.pipe(
        map(({ id, side, departure, value }) => ({
          trader: id,
          departure,
          value: value + (side === 'buyer' ? -12 : 12),
        })),
      ),
  });
  const { result, summary } = await withSummary({
    traders,
    mechanisms: ['greedy'],
    agents: [hawk, 'truthful'],
    evolve: true,
    groups: 2,
    trials: 2,
  });
  // A hawk earns 16 (1 − p), and a dove 4 p + 10 (1 − p). They are equal at p = 0.6, where 36% of pairs fail.
  const [{ efficiency, evolution }] = result.results;
  const [shares, [allocative]] = [closeTo([0.6, 0.4]), closeTo([0.64])];
  expect(evolution.restPoints).toMatchObject([{ shares, allocative, net: allocative, revenue: 0 }]);
  expect(efficiency.allocative.mean).toBe(1);
  expect(JSON.stringify(summary)).toMatch(/shared equally among these entrants.* 100.0%.* is then 64.0%/);
});
