import { STORAGE } from '../../report/notices/market-notices.js';
import type { LineChart } from '../../report/charts/chart.js';
import { count, plural, capitalized } from '../../core/format.js';
import { shareColumns, type Column, type Section, type Summary } from '../../report/summary.js';
import { bandOf, MEASURES } from '../tally.js';
import { CONTENDERS, SCENARIO_NAMES, type Scenario } from './paper.js';
import { FIGURE_PAIRS, rowLabel, type Figure } from './plan.js';
import { SHORT_MARKET } from './points.js';
import type { ReproduceResult, ReproduceRow } from './result.js';
import { pointFinder } from './table.js';

/** How near the paper's allocative efficiency a row must be to count as agreeing with it. */
const NEAR = 0.05;

const printed = (title: string): Column => ({ title, format: 'rough-share' });
const gapOf = ({ allocative, paper }: ReproduceRow): number | null =>
  allocative === null || paper === null ? null : allocative - paper;

function answerOf({ rows }: ReproduceResult): string {
  const gaps = rows.map(gapOf).filter((gap) => gap !== null);
  const [higher, lower] = [1, -1].map((sign) => gaps.filter((gap) => sign * gap > NEAR).length);
  const truthful = CONTENDERS.filter((contender) => contender.truthful).map(({ mechanism }) => mechanism);
  const bests = SCENARIO_NAMES.map((scenario) => {
    const [{ mechanism, allocative }] = rows
      .filter((row) => row.scenario === scenario && truthful.includes(row.mechanism))
      .sort((a, b) => (b.allocative ?? 0) - (a.allocative ?? 0));
    return `${allocative?.toFixed(2) ?? 'no figure'} in the ${scenario} scenario (${mechanism})`;
  });
  return (
    `Of the paper's ${gaps.length} figures for allocative efficiency, ${gaps.length - higher - lower} come out ` +
    `within ${NEAR} here, ${higher} higher and ${lower} lower. The best mechanism with no known manipulation ` +
    `by a single order reaches ${bests.join(' and ')}. ` +
    'The dealer stores items between traders, which the optimum and the other rows may not.'
  );
}

function scenarioSection({ rows, config }: ReproduceResult, scenario: Scenario): Section {
  const { patience, volatility } = config.scenarios[scenario];
  const own = rows.filter((row) => row.scenario === scenario);
  return {
    title: `${capitalized(scenario)}: patience ${patience}, volatility ${volatility}`,
    table: {
      name: `table-${scenario}`,
      columns: [
        { title: 'mechanism' },
        ...shareColumns('allocative'),
        printed('paper'),
        { title: 'gap', format: 'signed-share' },
        ...shareColumns('stderr', 'net'),
        printed('paper net'),
        ...shareColumns('revenue'),
        printed('paper rev.'),
      ],
      rows: own.map((row) => [
        rowLabel(row.mechanism),
        row.allocative,
        row.paper,
        gapOf(row),
        row.stderr,
        row.net,
        row.paperNet,
        row.revenue,
        row.paperRevenue,
      ]),
    },
    notes: [`Of dealer-queue: ${STORAGE}`],
    charts: [
      {
        type: 'bars',
        name: `gaps-${scenario}`,
        title: `${capitalized(scenario)}: allocative efficiency here, minus the paper's`,
        axis: { title: 'Share of the optimum' },
        rows: own.flatMap((row) => {
          const gap = gapOf(row);
          // The paper prints two decimals.
          return gap === null ? [] : [{ label: rowLabel(row.mechanism), value: Number(gap.toFixed(2)) + 0 }];
        }),
      },
    ],
  };
}

function figureSection({ points }: ReproduceResult, pair: readonly Figure[]): Section {
  const [{ name, measure, against }] = pair;
  const pointAt = pointFinder(points);
  const charts = pair.map(({ scenario, setting, lines }): LineChart => ({
    type: 'lines',
    name: `${name}-${scenario}`,
    title: capitalized(setting).replace(/^Chain/, 'chain'),
    x: { title: capitalized(against) },
    y: { title: MEASURES[measure].title, domain: [0, name === 'clearing' ? 0.5 : 1] },
    series: lines.map((line) => ({
      label: line.label,
      points: line.points.map(({ x, measurement }) => ({ x, ...bandOf(pointAt(measurement), measure) })),
    })),
  }));
  return { title: `${MEASURES[measure].title} against ${against}`, charts };
}

function methodSection({ config, points }: ReproduceResult): Section {
  const { trials, tuningTrials, size, interarrivals, quick, seed } = config;
  return {
    title: 'Method',
    paragraphs: [
      `A row is the mean over ${interarrivals.length} inter-arrival times from ${interarrivals[0]} to ` +
        `${interarrivals.at(-1)}, each with ${plural(trials, 'market')} of ${count(size)} traders a side ` +
        `(seed ${seed}). Figures are shares of the offline optimum, and stderr and gap are of allocative ` +
        `efficiency. Parameters were tuned for each point on ${plural(tuningTrials, 'other market')}` +
        (size > SHORT_MARKET.size ? ', which are shorter except for chain-fixed.' : '.') +
        (quick ? '' : ' Bands in the charts are 95% intervals.'),
      "The paper does not give its two scenarios' settings: these are our reading. Traders report truthfully, " +
        'except for zip. No lie in a single order is known to pay under variant=strict, posted-queue, dealer-queue or ' +
        'chain-guided-mcafee; under every other row, one can.',
    ],
    table: {
      name: 'points',
      reportOnly: true,
      columns: [
        ...['interarrival', 'volatility', 'patience', 'mechanism', 'parameters'].map((title) => ({ title })),
        ...shareColumns('allocative', 'stderr', 'net', 'revenue'),
      ],
      rows: points.map((point) => [
        point.interarrival,
        point.volatility,
        point.patience,
        rowLabel(point.mechanism),
        Object.entries(point.params)
          .map(([key, value]) => `${key}=${value}`)
          .join(','),
        point.allocative,
        point.stderr,
        point.net,
        point.revenue,
      ]),
    },
  };
}

export function summarizeReproduce(result: ReproduceResult): Summary {
  return {
    title: "The Chain paper's experiments",
    answer: answerOf(result),
    sections: [
      ...SCENARIO_NAMES.map((scenario) => scenarioSection(result, scenario)),
      ...(result.config.quick ? [] : FIGURE_PAIRS.map((pair) => figureSection(result, pair))),
      methodSection(result),
    ],
  };
}
