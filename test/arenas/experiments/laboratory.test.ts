import { expect, test } from 'vitest';
import { summarizeLaboratory } from '../../../arenas/experiments/reproduce/laboratory/summary.js';
import { optionsOf, reproduce, run } from '../../../arenas/node/index.js';
import { configure, mechanisms, simulate } from '../../../engine/index.js';
import { zic } from '../../../agents/index.js';
import { laboratory } from '../../../engine/scenarios/laboratory.js';

const study = await reproduce({ study: 'laboratory', trials: 1, seed: 3 });
const mean = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;

test.each([
  // The sums of the gaps between demand and supply, by hand.
  ['symmetric', 22, 250 + 200 + 150 + 100 + 50],
  ['flat-supply', 22, 125 + 100 + 75 + 50 + 25],
  ['excess-demand', 17, 6 * 150],
  ['excess-supply', 17, 6 * 120],
])('each day of the %s market has %i people and an optimum of %i', async (market, people, optimum) => {
  const result = await run({
    scenario: `laboratory:market=${market},days=3,periods=5`,
    mechanism: 'continuous',
  });
  expect([result.traders, result.optimum, result.config.market.patience]).toEqual([
    3 * people,
    3 * optimum,
    4,
  ]);
});

test("a row's figures are those of the same market's fills", () => {
  const { fills, allocative } = simulate({
    traders: laboratory.create({ params: { market: 'flat-supply', days: 10, periods: 240 } }),
    mechanism: mechanisms.continuous,
    agents: [configure(zic, { activity: 0.25, ceiling: 400 })],
    seed: 3,
  });
  const row = study.rows.find(({ market, agent }) => market === 'flat-supply' && agent === 'zic');
  expect(row.efficiency.mean).toBeCloseTo(allocative, 12);
  expect(row.price.mean).toBeCloseTo(mean(fills.map(({ buyerPrice }) => buyerPrice)), 9);
  const secondDay = fills
    .filter(({ period }) => period > 240 && period <= 480)
    .map(({ buyerPrice }) => buyerPrice);
  expect(row.days[1].alpha.mean).toBeCloseTo(
    Math.sqrt(mean(secondDay.map((price) => (price - 200) ** 2))) / 2,
    9,
  );
});

test('the study runs again from its result, and names the source of every figure that is not ours', async () => {
  expect(await reproduce(optionsOf(study))).toEqual(study);
  const { table, notes } = summarizeLaboratory(study).sections.find(
    (section) => section.table?.name === 'others',
  );
  for (const [source] of table.rows) expect(notes.join('\n')).toContain(`${source}: `);
});

test("the paper's options are refused", async () => {
  await expect(reproduce({ study: 'laboratory', size: 5 })).rejects.toThrow("size is for the paper's study");
});
