import {
  CONTENDERS,
  INTERARRIVALS,
  SCENARIO_NAMES,
  SCENARIOS,
  type Scenario,
  type Contender,
} from './paper.js';
import { groupsOf } from '../../report/notices/play-evidence.js';
import type { Measure } from '../tally.js';

/** The settings of one kind of market. */
export interface Conditions {
  readonly interarrival: number;
  readonly volatility: number;
  readonly patience: number;
}

/** One figure to be measured: a mechanism, under one set of conditions. */
export interface Measurement extends Conditions {
  readonly mechanism: string;
  /** Set only in the figure on clearing duration, and there only above the default of 1. */
  readonly clearEvery?: number;
}

/** One of a pair of plots. */
export interface Figure {
  readonly name: string;
  readonly scenario: Scenario;
  readonly measure: Measure;
  readonly against: string;
  /** What is held constant, in words. */
  readonly setting: string;
  readonly lines: readonly { label: string; points: readonly { x: number; measurement: Measurement }[] }[];
}

/** Our reading of the paper's "fairly low arrival intensity". */
const SLOW_INTERARRIVAL = 1;
const VOLATILITIES = [0, 0.01, 0.04, 0.08, 0.15];
const PATIENCES = [2, 4, 6, 8, 10];
const CLEARING_DURATIONS = [1, 2, 3, 4, 5, 6, 7, 8];

/** What the paper plots, and two of ours. ZIP is eighth, which makes its line dashed: it often lies on greedy's. */
const PLOTTED = [
  'chain-mcafee',
  'greedy',
  'chain-ewma',
  'chain-fixed',
  'chain-mcafee:variant=lenient',
  'chain-active-mcafee',
  'posted-queue:rule=recency',
  'open-outcry',
];
/** The paper has active McAfee in its first figure alone. */
const ALWAYS_PLOTTED = PLOTTED.filter((mechanism) => mechanism !== 'chain-active-mcafee');

export function rowLabel(mechanism: string): string {
  const agent = CONTENDERS.find((contender) => contender.mechanism === mechanism)?.agent;
  return agent ? `${mechanism} with ${agent}` : mechanism;
}

/** The measurements that a row of the table averages over. */
export const measurementsOfRow = (scenario: Scenario, mechanism: string): Measurement[] =>
  INTERARRIVALS.map((interarrival) => ({ interarrival, ...SCENARIOS[scenario], mechanism }));

function figuresOf(scenario: Scenario): Figure[] {
  const { patience, volatility } = SCENARIOS[scenario];
  const base = { interarrival: SLOW_INTERARRIVAL, volatility, patience };
  const along = (
    axis: keyof Conditions,
    values: number[],
    mechanisms = ALWAYS_PLOTTED,
  ): Pick<Figure, 'lines' | 'setting'> => ({
    setting: Object.entries(base)
      .flatMap(([name, value]) => (name === axis ? [] : [`${name} ${value}`]))
      .join(', '),
    lines: mechanisms.map((mechanism) => ({
      label: rowLabel(mechanism),
      points: values.map((x) => ({ x, measurement: { ...base, [axis]: x, mechanism } })),
    })),
  });
  const clearingLines = PATIENCES.slice(1).map((limit) => ({
    label: `patience ${limit}`,
    points: CLEARING_DURATIONS.map((x) => ({
      x,
      measurement: { ...base, patience: limit, mechanism: 'chain-mcafee', clearEvery: x > 1 ? x : undefined },
    })),
  }));
  const allocative = { scenario, measure: 'allocative' } as const;
  const against = 'inter-arrival time';
  return [
    {
      name: 'interarrival',
      ...allocative,
      against,
      ...along('interarrival', INTERARRIVALS, PLOTTED),
    },
    { name: 'net-interarrival', scenario, measure: 'net', against, ...along('interarrival', INTERARRIVALS) },
    { name: 'volatility', ...allocative, against: 'volatility', ...along('volatility', VOLATILITIES) },
    { name: 'patience', ...allocative, against: 'maximal patience', ...along('patience', PATIENCES) },
    {
      name: 'clearing',
      ...allocative,
      against: 'clearing duration',
      setting: `chain-mcafee, interarrival ${SLOW_INTERARRIVAL}, volatility ${volatility}`,
      lines: clearingLines,
    },
  ];
}

/** The paper's five pairs of figures: calm on the left, volatile on the right. */
export const FIGURE_PAIRS: readonly (readonly Figure[])[] = figuresOf('calm').map((calm, at) => [
  calm,
  figuresOf('volatile')[at],
]);

const conditionsKey = ({ interarrival, volatility, patience }: Conditions): string =>
  `${interarrival} ${volatility} ${patience}`;

export const measurementKey = (measurement: Measurement): string =>
  `${conditionsKey(measurement)} ${measurement.mechanism} ${measurement.clearEvery}`;

/** Every measurement to be made, once, in groups that share their conditions. */
export function planMeasurements(contenders: readonly Contender[], withFigures: boolean): Measurement[][] {
  const table = SCENARIO_NAMES.flatMap((scenario) =>
    contenders.flatMap(({ mechanism }) => measurementsOfRow(scenario, mechanism)),
  );
  const plotted = FIGURE_PAIRS.flat()
    .flatMap(({ lines }) => lines.flatMap(({ points }) => points.map(({ measurement }) => measurement)))
    .filter((measurement) => contenders.some(({ mechanism }) => mechanism === measurement.mechanism));
  const distinct = new Map(
    [...table, ...(withFigures ? plotted : [])].map((measurement) => [
      measurementKey(measurement),
      measurement,
    ]),
  );
  return groupsOf([...distinct.values()], conditionsKey);
}
