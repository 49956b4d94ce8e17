import { EQUILIBRIUM_PRICE, LABORATORY_MARKETS } from '../../../../engine/internal.js';
import type { Side } from '../../../../sdk/index.js';
import type { LineChart } from '../../../report/charts/chart.js';
import { listed, plural } from '../../../core/format.js';
import { shareColumns, type Cell, type Column, type Section, type Summary } from '../../../report/summary.js';
import { SMITH, SOURCES } from './others.js';
import type { LaboratoryFigures, LaboratoryResult, LaboratoryRow, OthersFigure } from './result.js';

type Series = LineChart['series'][number];

const MEASURES = ['efficiency', 'price', 'alpha'] as const;
const FIGURE_COLUMNS: Column[] = [
  ...shareColumns('efficiency'),
  { title: 'mean price', format: 'rough-share' },
  { title: 'α', format: 'rough-share' },
];
/** The price axis, which the chart of supply and demand shares with the chart of prices. */
const PRICE_AXIS = { title: 'Price', domain: [0, 350] } as const;

const cellsOf = (figures: LaboratoryFigures): Cell[] => MEASURES.map((measure) => figures[measure].mean);

function rangeText(numbers: readonly (number | null)[], digits: number): string {
  const known = numbers.filter((number) => number !== null);
  const [least, most] = [Math.min(...known), Math.max(...known)].map((end) => end.toFixed(digits));
  return least === most ? least : `${least} to ${most}`;
}

function answerOf({ rows, config }: LaboratoryResult): string {
  const ofAgents = [...new Set(rows.map(({ agent }) => agent))].map((agent) => {
    const prices = rows.filter((row) => row.agent === agent).map(({ days }) => days.at(-1)!.price.mean);
    return `${rangeText(prices, 0)} for ${agent}`;
  });
  const efficiencies = rows.map(({ efficiency }) => efficiency.mean);
  return (
    `Under the continuous auction, efficiency is ${rangeText(efficiencies, 3)} over these agents and markets. ` +
    `The equilibrium price is ${EQUILIBRIUM_PRICE} in all four, and the mean price on day ${config.days} is ${listed(ofAgents)}.`
  );
}

/** Supply or demand as stairs, with a step for each unit. */
function stairs(side: Side, values: readonly number[]): Series {
  const bestFirst = values.toSorted((a, b) => (side === 'buyer' ? b - a : a - b));
  const points = bestFirst.flatMap((y, unit) => [unit, unit + 1].map((x) => ({ x, y })));
  // No price brings another unit, so the line ends vertically. In a lopsided market, that is where the two meet.
  points.push({ x: values.length, y: PRICE_AXIS.domain[side === 'buyer' ? 0 : 1] });
  return { label: side === 'buyer' ? 'demand' : 'supply', tone: side, plain: true, points };
}

function byDay({ agent, days }: LaboratoryRow, measure: keyof LaboratoryFigures): Series {
  const points = days.map(({ [measure]: { mean, low, high } }, past) => ({
    x: past + 1,
    y: mean,
    low,
    high,
  }));
  return { label: agent, points };
}

function marketSection(
  { rows, config }: LaboratoryResult,
  [market, values]: [string, Record<Side, number[]>],
): Section {
  const own = rows.filter((row) => row.market === market);
  const equilibrium = [1, config.days].map((x) => ({ x, y: EQUILIBRIUM_PRICE }));
  return {
    title: `The ${market} market`,
    sideBySide: true,
    charts: [
      {
        type: 'lines',
        name: `curves-${market}`,
        title: 'Supply and demand',
        x: { title: 'Units' },
        y: PRICE_AXIS,
        series: [stairs('buyer', values.buyer), stairs('seller', values.seller)],
      },
      {
        type: 'lines',
        name: `prices-${market}`,
        title: 'Mean price by day',
        x: { title: 'Day' },
        y: PRICE_AXIS,
        series: [
          ...own.map((row) => byDay(row, 'price')),
          { label: 'equilibrium', tone: 'faint', plain: true, points: equilibrium },
        ],
      },
    ],
    table: {
      name: `table-${market}`,
      columns: [{ title: 'agent' }, { title: 'day' }, ...FIGURE_COLUMNS],
      rows: own.flatMap((row) => [
        [row.agent, 'all', ...cellsOf(row)],
        ...[1, config.days].map((day) => [row.agent, String(day), ...cellsOf(row.days[day - 1])]),
      ]),
    },
  };
}

function convergenceSection({ rows, others }: LaboratoryResult): Section {
  const people = others
    .filter(({ source }) => source === SMITH)
    .map(({ day, alpha }) => ({ x: day!, y: alpha![0] }));
  const agents = rows.filter(({ market }) => market === 'symmetric').map((row) => byDay(row, 'alpha'));
  const chart = {
    type: 'lines',
    name: 'alpha-symmetric',
    title: "Smith's α by day, in the symmetric market",
    x: { title: 'Day' },
    y: { title: 'α, in percent', domain: [0, 25] },
    series: [...agents, { label: `people (${SMITH})`, tone: 'neutral', points: people }],
  } as const;
  return {
    title: 'Day by day',
    charts: [chart],
    table: {
      name: 'days',
      reportOnly: true,
      columns: [{ title: 'market' }, { title: 'agent' }, { title: 'day' }, ...FIGURE_COLUMNS],
      rows: rows.flatMap(({ market, agent, days }) =>
        days.map((day, past) => [market, agent, past + 1, ...cellsOf(day)]),
      ),
    },
  };
}

/** Our figures for the same agent, market and day: one, all four markets' for another market, or none. */
function oursBeside(
  { agent, market, day }: OthersFigure,
  rows: readonly LaboratoryRow[],
): LaboratoryFigures[] {
  return rows
    .filter((row) => row.agent === agent && (market === null || row.market === market))
    .map((row) => (day === null ? row : row.days[day - 1]));
}

function othersSection({ rows, others }: LaboratoryResult): Section {
  const digits = { efficiency: 3, price: 0, alpha: 1 };
  return {
    title: "Beside other people's figures",
    table: {
      name: 'others',
      columns: ['source', 'agent', 'market', 'day', 'figure', 'theirs', 'ours'].map((title) => ({ title })),
      rows: others.flatMap((other) =>
        MEASURES.flatMap((measure) => {
          const theirs = other[measure];
          if (!theirs) return [];
          const ours = oursBeside(other, rows).map((figures) => figures[measure].mean);
          const setting = [other.source, other.agent, other.market ?? 'others', String(other.day ?? 'all')];
          const figure = measure === 'alpha' ? 'α' : measure;
          return [
            [
              ...setting,
              figure,
              theirs.join(' to '),
              ours.length > 0 ? rangeText(ours, digits[measure]) : null,
            ],
          ];
        }),
      ),
    },
    notes: [
      'Where the source used other markets, our figure is the range over our four.',
      ...Object.entries(SOURCES).map(([source, what]) => `${source}: ${what}`),
    ],
  };
}

export function summarizeLaboratory(result: LaboratoryResult): Summary {
  const { trials, days, periods, agents, mechanism, seed } = result.config;
  return {
    title: 'The classic market experiments',
    answer: answerOf(result),
    sections: [
      {
        title: 'What is measured',
        paragraphs: [
          "Efficiency is the surplus as a share of the optimum. Smith's α is the root mean square distance of prices from " +
            "the equilibrium price, in percent of it. The JSON has each day's figures.",
        ],
      },
      ...Object.entries(LABORATORY_MARKETS).map((market) => marketSection(result, market)),
      convergenceSection(result),
      othersSection(result),
      {
        title: 'Method',
        paragraphs: [
          `Each of ${listed(agents)} plays for everybody in the scenario laboratory, under ${mechanism}. ` +
            `A figure is the mean over ${plural(trials, 'trial')} of ${days} days of ${periods} periods (seed ${seed}), ` +
            'and bands in the charts are 95% intervals of that mean. Nothing is tuned.',
          'The prices of zic and shaver depend on their ceiling of 400, which puts the equilibrium midway between their lowest bid and their highest ask. ' +
            "Snipers are left out: among themselves they only wait for the day's last period.",
        ],
      },
    ],
  };
}
