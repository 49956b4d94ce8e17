import type { Side } from '../../../sdk/index.js';

interface ChartBase {
  /** The name of the chart's SVG file, without the extension. */
  readonly name: string;
  readonly title: string;
}

/** A colour with a fixed meaning, for what is neither a mechanism nor an agent. */
export type Tone = Side | 'neutral' | 'faint';

export interface Axis {
  readonly title: string;
  /** A log axis that would hide a value of 0 or less is drawn as a linear one. */
  readonly scale?: 'linear' | 'log';
  /** Fixed ends, which are extended only for a value beyond them. The default fits the data. */
  readonly domain?: readonly [number, number];
}

/** A dot with its interval for each label, in the order given. A label keeps one colour throughout a report. */
export interface IntervalChart extends ChartBase {
  readonly type: 'intervals';
  readonly axis: Axis;
  /** Where to draw a line to compare against. */
  readonly reference?: number;
  readonly rows: readonly { label: string; value: number | null; low: number | null; high: number | null }[];
  /** Groups of rows that cannot be told apart. A group's rows need not be neighbours. */
  readonly ties?: readonly (readonly number[])[];
}

/** A horizontal bar for each label, in the order given. Values may be negative. */
export interface BarChart extends ChartBase {
  readonly type: 'bars';
  readonly axis: Axis;
  readonly rows: readonly { label: string; value: number; tone?: Tone }[];
}

/** A horizontal bar for each label, made of the same parts. Shares below 0 stack to the left. */
export interface StackChart extends ChartBase {
  readonly type: 'stacks';
  readonly axis: Axis;
  readonly parts: readonly { label: string; tone?: Tone }[];
  /** Each row has a share for each part. */
  readonly rows: readonly { label: string; shares: readonly (number | null)[] }[];
}

/** Lines, with a band where points have `low` and `high`. A label keeps one colour throughout a report. */
export interface LineChart extends ChartBase {
  readonly type: 'lines';
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly {
    label: string;
    tone?: Tone;
    /** A solid line without markers, for what is given rather than measured. */
    plain?: boolean;
    points: readonly { x: number; y: number | null; low?: number | null; high?: number | null }[];
  }[];
}

/** A grid of numbers, coloured by their distance from 0. */
export interface MatrixChart extends ChartBase {
  readonly type: 'matrix';
  readonly rowTitle: string;
  readonly columnTitle: string;
  readonly valueTitle: string;
  /** The rows' labels. */
  readonly labels: readonly string[];
  /** The default is the rows' labels. */
  readonly columnLabels?: readonly string[];
  readonly cells: readonly (readonly (number | null)[])[];
  /** Short lines under each number, which are drawn where they fit. */
  readonly captions?: readonly (readonly (readonly string[])[])[];
  /** The colours span at least this far from 0, so that small numbers stay pale. */
  readonly leastScale?: number;
}

/** Each trader's stay as a bar over periods, with the matches drawn between them. */
export interface TimelineChart extends ChartBase {
  readonly type: 'timeline';
  readonly stays: readonly {
    id: string;
    side: Side;
    arrival: number;
    departure: number;
    value: number;
    status: string;
    /** The trader's agent, where there were several agents. */
    agent?: string;
    /** Marks the trader that an audit's example is about. */
    highlight?: boolean;
    /** The trader's report, where that was not the truth. */
    claim?: { arrival: number; departure: number; value: number };
  }[];
  readonly matches: readonly {
    period: number;
    buyer: string;
    seller: string;
    buyerPrice: number;
    sellerPrice: number;
    /** The side that has no stay, since the auctioneer took it. */
    dealer?: Side;
  }[];
}

/** A chart as plain data. `ChartView` draws it. */
export type Chart = IntervalChart | BarChart | StackChart | LineChart | MatrixChart | TimelineChart;
