import { portableMath } from '../../../sdk/index.js';
import type { Axis } from './chart.js';
import { count } from '../../core/format.js';

/** An axis fitted to its data. Knowing the labels beforehand is what lets a chart leave room for them. */
export interface Scale {
  readonly title: string;
  readonly type: 'linear' | 'log';
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  readonly labels: readonly string[];
}

export interface ScaleData {
  /** These must all be in view. */
  readonly values: readonly number[];
  /** The ends of bands and intervals: in view too, unless the axis is fixed or a log axis cannot hold them. */
  readonly bounds?: readonly number[];
  /** Whether ticks must be whole numbers. By default they are if the data is. */
  readonly whole?: boolean;
}

export const isNumber = (value: number | null | undefined): value is number => Number.isFinite(value);

const rounded = (number: number): number => Number(number.toPrecision(15));
const power = (exponent: number, digit = 1): number => Number(`${digit}e${exponent}`);
const range = (first: number, last: number): number[] =>
  Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => first + index);

/** The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least this. */
function roundStep(least: number): number {
  const exponent = Math.floor(Math.log10(least));
  return (
    [1, 2, 5].map((digit) => power(exponent, digit)).find((step) => step >= least) ?? power(exponent + 1)
  );
}

/** Round numbers, with about `most` steps between them, but two or more if the range holds them. */
function linearTicks(low: number, high: number, most: number, whole: boolean): number[] {
  const step = Math.max(roundStep((high - low) / most), whole ? 1 : 0);
  const multiples = range(Math.ceil(rounded(low / step)), Math.floor(rounded(high / step)));
  if (multiples.length < 2 && most < 5) return linearTicks(low, high, most + 1, whole);
  return multiples.map((multiple) => rounded(multiple * step));
}

function logTicks(low: number, high: number, most: number, whole: boolean): number[] {
  if (high < 5 * low) return linearTicks(low, high, most, whole);
  const [first, last] = [Math.log10(low), Math.log10(high)];
  const dense = range(Math.floor(first), Math.ceil(last))
    .flatMap((exponent) => [1, 2, 5].map((digit) => power(exponent, digit)))
    .filter((tick) => tick >= low && tick <= high);
  if (dense.length <= most + 1) return dense;
  return linearTicks(first, last, most, true).map((exponent) => power(exponent));
}

/** All in plain digits, or all with an exponent. Evenly spaced ticks have the same number of decimals. */
function tickLabels(ticks: readonly number[], even: boolean): string[] {
  const withExponent = (tick: number): string =>
    tick === 0 || tick === 1 ? String(tick) : tick.toExponential().replace('+', '');
  const extreme = ticks.some((tick) => tick !== 0 && (Math.abs(tick) < 1e-5 || Math.abs(tick) >= 1e7));
  const shorter = ticks.map(withExponent).join('').length < ticks.map(count).join('').length;
  if (extreme && shorter) return ticks.map(withExponent);
  const decimalsOf = (tick: number): number => (String(tick).split('.')[1] ?? '').length;
  const decimals = even && !extreme ? Math.max(0, ...ticks.map(decimalsOf)) : 0;
  return ticks.map((tick) => (decimals > 0 && tick !== 0 ? tick.toFixed(decimals) : count(tick)));
}

function extent(numbers: readonly number[], log: boolean): [number, number] {
  if (numbers.length === 0) return log ? [1, 10] : [0, 1];
  const low = numbers.reduce((a, b) => Math.min(a, b));
  const high = numbers.reduce((a, b) => Math.max(a, b));
  if (high - low > Math.max(1e-14 * Math.abs(high), 1e-300)) return [low, high];
  if (log) return [low / 2, high * 2];
  const margin = Math.abs(high) > 1e-290 ? Math.abs(high) / 10 : 1;
  return [low - margin, high + margin];
}

export function fitScale(axis: Axis, { values, bounds = [], whole }: ScaleData, mostTicks: number): Scale {
  const required = [...values, ...(axis.domain ?? [])];
  const log = axis.scale === 'log' && required.every((value) => value > 0);
  const shown = axis.domain ? required : [...required, ...bounds.filter((bound) => !log || bound > 0)];
  const [low, high] = extent(shown, log);
  const wholeTicks = whole ?? (!axis.domain && shown.every(Number.isInteger));
  const ticks = (log ? logTicks : linearTicks)(low, high, mostTicks, wholeTicks);
  return {
    title: log && !/\blog/i.test(axis.title) ? `${axis.title} (log scale)` : axis.title,
    type: log ? 'log' : 'linear',
    // Rounding can put a tick just beyond an end.
    domain: [Math.min(low, ...ticks), Math.max(high, ...ticks)],
    ticks,
    labels: tickLabels(ticks, !log),
  };
}

/** The distance between the two closest ticks, as a share of the axis. */
export function leastGap({ type, domain, ticks }: Scale): number {
  const place = (value: number): number => (type === 'log' ? portableMath.log(value) : value);
  const gaps = ticks.slice(1).map((tick, at) => place(tick) - place(ticks[at]));
  return Math.min(...gaps) / (place(domain[1]) - place(domain[0]));
}
