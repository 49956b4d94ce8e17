// Draws docs/figures/learning.svg. Run it with `npx tsx test/bench/learning-curves.ts`, after a build.
import { writeFileSync } from 'node:fs';
import { chartSvg, WIDE } from '../../dist/arenas/report/charts/svg.js';
import { paletteFor } from '../../dist/arenas/report/charts/palette.js';
import { learn } from '../../docs/learning/learner.js';

const series = [];
for (const label of ['greedy', 'posted-queue']) {
  const before = process.cpuUsage();
  const curve = await learn(label);
  console.log(label, curve.at(-1), `${(process.cpuUsage(before).user / 1e6).toFixed(1)} s`);
  series.push({ label, points: curve.map(({ markets, againstTruth }) => ({ x: markets, y: againstTruth })) });
}
const chart = {
  type: 'lines',
  name: 'learning',
  title: "The learner's earnings in unseen markets, as a multiple of the truth's",
  x: { title: 'Markets of training' },
  y: { title: 'Earnings (the truth has 1)' },
  series,
};
writeFileSync(
  new URL('../../docs/figures/learning.svg', import.meta.url),
  `${chartSvg({ chart, width: WIDE, palette: paletteFor([chart]), titled: true })}\n`,
);
