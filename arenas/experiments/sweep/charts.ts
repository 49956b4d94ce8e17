import type { Axis, Chart } from '../../report/charts/chart.js';
import { bandOf, MEASURES, type Measure } from '../tally.js';
import type { SweepAxis } from './axes.js';
import type { SweepResult, SweepRow } from './result.js';

/** More charts than this for one measure, or lines in one chart, cannot be read. The table has every point. */
export const MOST_PANELS = 8;

const AXIS_TITLES = new Map([
  ['interarrival', 'Inter-arrival time'],
  ['volatility', 'Volatility'],
  ['patience', 'Maximal patience'],
  ['size', 'Traders per side'],
]);

const isNumeric = ({ values }: SweepAxis): boolean => values.every((value) => typeof value === 'number');

function horizontal({ name, values }: SweepAxis): Axis {
  const [lowest, next] = (values as number[]).toSorted((a, b) => a - b);
  const highest = Math.max(...(values as number[]));
  const isSpreadOut = lowest > 0 && highest >= 50 * next;
  return { title: AXIS_TITLES.get(name) ?? name, scale: isSpreadOut ? 'log' : 'linear' };
}

/** At most MOST_PANELS of the values, evenly spread from the first to the last. */
export function thinned<Value>(values: readonly Value[]): readonly Value[] {
  if (values.length <= MOST_PANELS) return values;
  return Array.from(
    { length: MOST_PANELS },
    (_, at) => values[Math.round((at * (values.length - 1)) / (MOST_PANELS - 1))],
  );
}

interface Group {
  readonly label: string;
  readonly rows: readonly SweepRow[];
}

function chartOf(
  heading: Pick<Chart, 'name' | 'title'>,
  groups: readonly Group[],
  along: SweepAxis,
  measure: Measure,
  domain?: Axis['domain'],
): Chart {
  const axis = { title: 'Share of the optimum', domain };
  if (isNumeric(along)) {
    const series = groups.map(({ label, rows }) => ({
      label,
      points: rows
        .map((row) => ({ x: row.at[along.name] as number, ...bandOf(row, measure) }))
        .sort((a, b) => a.x - b.x),
    }));
    return { type: 'lines', ...heading, x: horizontal(along), y: axis, series };
  }
  const rows = groups.flatMap((group) =>
    group.rows.map((row) => {
      const { y: value, low, high } = bandOf(row, measure);
      return { label: `${group.label}, ${along.name}=${row.at[along.name]}`, value, low, high };
    }),
  );
  return { type: 'intervals', ...heading, axis, rows };
}

/** One scale that holds all the rows' bands, so that their charts can be compared. */
function spanOf(rows: readonly SweepRow[], measure: Measure): Axis['domain'] {
  const ends = rows.flatMap((row) => Object.values(bandOf(row, measure))).filter((end) => end !== null);
  const span = [ends.reduce((a, b) => Math.min(a, b), 0), ends.reduce((a, b) => Math.max(a, b), 0)] as const;
  return span[0] < span[1] ? span : undefined;
}

/** The axis that the charts plot against, and the other one, if there is one. */
function chartAxes(axes: readonly SweepAxis[]): { along: SweepAxis; across: SweepAxis | undefined } {
  const along = axes.find(isNumeric) ?? axes[0];
  return { along, across: axes.find((axis) => axis !== along) };
}

export function chartNote(axes: readonly SweepAxis[]): string {
  const { across } = chartAxes(axes);
  const bands = 'Bands in charts are 95% intervals.';
  if (!across || across.values.length <= MOST_PANELS) return bands;
  return `${bands} The charts show ${MOST_PANELS} of the ${across.values.length} values of ${across.name}.`;
}

/** A line for each mechanism, and a chart for each value of a second axis. A lone mechanism has a line for each. */
export function sweepCharts({ config, rows }: SweepResult, measure: Measure): Chart[] {
  const { along, across } = chartAxes(config.axes);
  const title = `${MEASURES[measure].title} against ${along.name}`;
  const byMechanism = (among: readonly SweepRow[]): Group[] =>
    config.mechanisms.map(({ label }) => ({
      label,
      rows: among.filter(({ mechanism }) => mechanism === label),
    }));
  if (!across) return [chartOf({ name: measure, title }, byMechanism(rows), along, measure)];

  const slices = thinned(across.values).map((value) => ({
    label: `${across.name}=${value}`,
    rows: rows.filter(({ at }) => at[across.name] === value),
  }));
  if (config.mechanisms.length === 1) return [chartOf({ name: measure, title }, slices, along, measure)];
  const domain = spanOf(
    slices.flatMap((slice) => slice.rows),
    measure,
  );
  return slices.map((slice, at) =>
    chartOf(
      { name: `${measure}-${at + 1}`, title: `${title}, at ${slice.label}` },
      byMechanism(slice.rows),
      along,
      measure,
      domain,
    ),
  );
}
