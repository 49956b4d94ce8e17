import type { Agent } from '../../../sdk/index.js';
import { builtInAgents } from '../../core/plugins/find.js';
import { describeSample } from '../../core/markets/source.js';
import { namer } from '../../report/plugin-names.js';
import type { Chart } from '../../report/charts/chart.js';
import { percent, plural } from '../../core/format.js';
import { type Section, NO_OPTIMUM } from '../../report/summary.js';
import { deviatorCount } from '../average/deviators.js';
import { verdictOf } from '../average/verdict.js';
import type { AuditResult, AverageGain } from '../result.js';

/** The rows, with display names in place of labels. */
export function namedRows({ average, config }: AuditResult): AverageGain[] {
  const nameOf = namer(config.agents);
  return average.map((row) => ({ ...row, agent: nameOf(row.agent) }));
}

export const builtInStrategy = ({ config }: AuditResult, label: string): Agent | undefined =>
  builtInAgents.find(({ name }) =>
    config.agents.some((agent) => agent.label === label && agent.name === name && agent.file === null),
  );

/** Charts of the gains. One large loss would squeeze the other intervals into a dot, so those get a closer view. */
function gainCharts(rows: readonly AverageGain[]): Chart[] {
  const chart = (name: string, title: string, shown: readonly AverageGain[]): Chart => ({
    type: 'intervals',
    name,
    title,
    axis: { title: 'Gain per deviating trader, as a share of the optimum per trader' },
    reference: 0,
    rows: shown.map(({ agent, gain, low, high }) => ({ label: agent, value: gain, low, high })),
  });
  const reach = ({ gain, low, high }: AverageGain): number =>
    Math.max(...[gain, low, high].map((end) => Math.abs(end ?? 0)));
  const farthest = Math.max(...rows.map(reach));
  const near = rows.filter((row) => reach(row) < farthest / 10);
  const whole = chart('average', "Each strategy's gain over the truth", rows);
  return near.some((row) => reach(row) > 0)
    ? [whole, chart('average-near-zero', 'A closer view of those near zero', near)]
    : [whole];
}

function methodText({ config, holders, average: [{ traders, trials }] }: AuditResult): string {
  const { market, share, alone } = config;
  const sample =
    market.source === 'search'
      ? `${percent(share)} of the traders, and at least one`
      : describeSample({ config: { market }, holders }, (all) => deviatorCount(all, share));
  return (
    `In each play, a strategy acted for ${sample}. That made ${plural(traders, 'deviator')} in ${plural(trials, 'trial')}. ` +
    (alone
      ? "Each deviator's order was then replayed by itself among truthful others, and compared with what the truth gets it."
      : 'Each is compared with what it gets when nobody lies. Deviators who lie in the same play can change ' +
        "each other's outcomes, so a gain may come from another's lie. To replay each by itself, add --alone.")
  );
}

export function averageSection(result: AuditResult): Section {
  const { config } = result;
  const average = namedRows(result);
  const title = 'Does a strategy pay on average?';
  const { trials, low } = average[0];
  if (trials === 0) return { title, paragraphs: [NO_OPTIMUM] };
  const rows = average.toSorted((a, b) => (b.gain ?? 0) - (a.gain ?? 0));
  const notes = [
    'The gain is per deviating trader, as a share of the optimum per trader: +0.1000 is a tenth of what a ' +
      'trader would get if the best possible surplus were shared out equally. ' +
      (low === null
        ? 'An interval needs at least two trials: raise --trials.'
        : 'Low and high bound it, with 95% confidence for all the strategies together. A strategy pays only if low is above 0.'),
  ];
  const described = rows.flatMap(({ agent }) => {
    const { description } = builtInStrategy(result, agent) ?? {};
    return description ? `${agent}: ${description}` : [];
  });
  if (described.length > 0) notes.push(described.join('\n'));
  if (trials < config.trials)
    notes.push(`Left out: ${plural(config.trials - trials, 'trial')} with an optimum of 0.`);
  for (const { agent, faults, firstFault } of rows) {
    if (faults > 0) notes.push(`${agent} sent ${plural(faults, 'invalid order')}. The first: ${firstFault}`);
  }
  return {
    title,
    paragraphs: [methodText(result)],
    charts: gainCharts(rows),
    table: {
      name: 'average',
      columns: [
        { title: 'strategy' },
        { title: 'verdict' },
        ...['gain', 'low', 'high'].map((name) => ({ title: name, format: 'signed-share' as const })),
      ],
      rows: rows.map((row) => [row.agent, verdictOf(row), row.gain, row.low, row.high]),
    },
    notes,
  };
}
