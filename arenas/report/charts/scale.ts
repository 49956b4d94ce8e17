import { extent, range, ticks as d3Ticks } from 'd3-array';
import { scaleLinear } from 'd3-scale';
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
  /** The numbers that must be in view. */
  readonly values: readonly number[];
  /** The ends of bands and intervals: in view too, unless the axis is fixed or a log axis cannot hold them. */
  readonly bounds?: readonly number[];
  /** Whether ticks must be whole numbers. By default they are if the data is. */
  readonly whole?: boolean;
}

export const isNumber = (value: number | null | undefined): value is number => Number.isFinite(value);

export const exponentOf = (number: number): number => Number(number.toExponential().split('e')[1]);

/** Multiplies by a power of ten by moving the decimal point, which is exact. */
const shifted = (number: number, places: number): number =>
  Number(`${number.toExponential().split('e')[0]}e${exponentOf(number) + places}`);

/** Round numbers, with about `most` steps between them at most, but two or more if the range holds them. */
export function linearTicks(low: number, high: number, most: number, whole: boolean): number[] {
  // d3 calls Math.pow, whose last digit differs between platforms. For a range 10 to 100 long, it is exact.
  const places = 1 - exponentOf(high - low);
  const ticks = d3Ticks(shifted(low, places), shifted(high, places), most / 1.5)
    .map((tick) => shifted(tick, -places))
    .filter((tick) => low <= tick && tick <= high && (!whole || Number.isInteger(tick)));
  return ticks.length < 2 && most < 5 ? linearTicks(low, high, most + 1, whole) : ticks;
}

function logTicks(low: number, high: number, most: number, whole: boolean): number[] {
  if (high < 5 * low) return linearTicks(low, high, most, whole);
  const [first, last] = [exponentOf(low), exponentOf(high)];
  const dense = range(first, last + 1)
    .flatMap((exponent) => [1, 2, 5].map((digit) => shifted(digit, exponent)))
    .filter((tick) => tick >= low && tick <= high);
  if (dense.length <= most + 1) return dense;
  const firstInView = shifted(1, first) < low ? first + 1 : first;
  return linearTicks(firstInView, last, most, true).map((exponent) => shifted(1, exponent));
}

/** Labels are all in plain digits, or all with an exponent. Evenly spaced ticks have the same number of decimals. */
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

/** The least and the greatest number, moved apart if they are the same. */
function endsOf(numbers: readonly number[], log: boolean): [number, number] {
  const [low, high] = extent(numbers);
  if (low === undefined) return log ? [1, 10] : [0, 1];
  if (high - low > Math.max(1e-14 * Math.abs(high), 1e-300)) return [low, high];
  if (log) return [low / 2, high * 2];
  const margin = Math.abs(high) > 1e-290 ? Math.abs(high) / 10 : 1;
  return [low - margin, high + margin];
}

export function fitScale(axis: Axis, { values, bounds = [], whole }: ScaleData, mostTicks: number): Scale {
  const required = [...values, ...(axis.domain ?? [])];
  const log = axis.scale === 'log' && required.every((value) => value > 0);
  const shown = axis.domain ? required : [...required, ...bounds.filter((bound) => !log || bound > 0)];
  const [low, high] = endsOf(shown, log);
  const wholeTicks = whole ?? (!axis.domain && shown.every(Number.isInteger));
  const ticks = (log ? logTicks : linearTicks)(low, high, mostTicks, wholeTicks);
  return {
    title: log && !/\blog/i.test(axis.title) ? `${axis.title} (log scale)` : axis.title,
    type: log ? 'log' : 'linear',
    domain: [low, high],
    ticks,
    labels: tickLabels(ticks, !log),
  };
}

/** Maps a value to a pixel, within the range. d3's log scale is not used, since Math.log differs between platforms. */
export function toPixels({ type, domain }: Scale, pixels: readonly number[]): (value: number) => number {
  const transform = (value: number): number =>
    type === 'log' ? portableMath.log(Math.max(value, domain[0])) : value;
  const scale = scaleLinear(domain.map(transform), pixels).clamp(true);
  return (value) => Math.round(scale(transform(value)) * 10) / 10;
}
