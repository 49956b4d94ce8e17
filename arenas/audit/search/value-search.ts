import { LIMITS } from '../../../engine/index.js';
import type { Trace } from '../../core/lies/short-replay.js';
import { scatter } from './scatter.js';

/** How near, as a share of a threshold, the search comes to it from either side. */
const STEP = 1e-9;
/** How near a rough bisection comes. */
const ROUGH_STEP = 1e-4;
/** The most steps of a bisection, which would otherwise take a thousand to reach a threshold at 0. */
const MOST_HALVINGS = 60;
/** The share of its allowance after which a search tries no more listed values, and bisects. */
const LISTED = 0.75;

/** The values to try for one claimed stay. */
interface Probes {
  /** The trader's true value. */
  readonly own: number;
  /** Values at which the outcome may change. Each is tried from both sides too. */
  readonly thresholds: readonly number[];
  readonly others: readonly number[];
  /** No value in the market is above it. */
  readonly ceiling: number;
  /** Whether bisection may stop early. */
  readonly rough: boolean;
}

const samePrices = (one: Trace, other: Trace): boolean =>
  one.endings.every(({ price }, slot) => price === other.endings[slot].price);

/** Prices that several claims got. The others move with the claim, and so are no thresholds. */
function flatPrices(traces: Iterable<Trace>, slot: number): Set<number> {
  const seen = new Set<number>();
  const flat = new Set<number>();
  for (const { endings } of traces) {
    const { price } = endings[slot];
    if (price !== null) (seen.has(price) ? flat : seen).add(price);
  }
  return flat;
}

function extremes({ thresholds, ceiling }: Probes): number[] {
  const positive = thresholds.filter((threshold) => threshold > 0);
  const [least, most] = positive.length > 0 ? [Math.min(...positive), Math.max(...positive)] : [1, 1];
  return [0, 2 * most, least / 2, least * STEP, 1000 * Math.max(most, ceiling)];
}

/**
 * Tries values for one order of a lie, each once: the extremes, each threshold and both its sides, the other
 * probes, the prices that this turns up, and then bisection wherever two neighbouring values fare differently.
 *
 * @param slot - The order's place in the lie.
 * @param spent - The share of its allowance that the search has used.
 * @returns Whether it tried them all.
 */
export function searchValues(
  probes: Probes,
  slot: number,
  attempt: (value: number) => Trace,
  spent: () => number,
): boolean {
  const { own, thresholds, others, rough } = probes;
  const precision = rough ? ROUGH_STEP : STEP;
  const traces = new Map<number, Trace>();
  let complete = true;
  const within = (share: number): boolean => spent() <= share || (complete = false);
  const traceAt = (wanted: number): Trace => {
    // A claim must fit in a trader file.
    const value = Math.min(wanted, LIMITS.value);
    let trace = traces.get(value);
    if (!trace) traces.set(value, (trace = attempt(value)));
    return trace;
  };
  const surround = (threshold: number): void => {
    traceAt(threshold);
    traceAt(threshold * (1 - STEP));
    traceAt(threshold * (1 + STEP));
  };
  const bisect = (low: number, high: number, halvings: number): void => {
    if (high - low <= 2 * precision * high || halvings === MOST_HALVINGS) return;
    const below = traceAt(low);
    const above = traceAt(high);
    const onlyPrice = below.exitHash === above.exitHash;
    if ((onlyPrice && samePrices(below, above)) || !within(1)) return;
    // Values may lie many orders of magnitude apart.
    const middle = low > 0 && high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    const between = traceAt(middle);
    const slopes = !samePrices(between, below) && !samePrices(between, above);
    if (onlyPrice && slopes && below.exitHash === between.exitHash) return;
    bisect(low, middle, halvings + 1);
    bisect(middle, high, halvings + 1);
  };

  // The likeliest lies come first, in case the allowance is small.
  traceAt(own);
  for (const value of [0.99 * own, 1.01 * own, ...extremes(probes)]) if (within(1)) traceAt(value);
  for (const at of scatter(thresholds.length + others.length)) {
    if (!within(LISTED)) break;
    if (at < thresholds.length) surround(thresholds[at]);
    else traceAt(others[at - thresholds.length]);
  }
  for (const price of flatPrices(traces.values(), slot)) if (within(1)) surround(price);
  const values = Float64Array.from(traces.keys()).sort();
  for (let at = 1; at < values.length; at++) bisect(values[at - 1], values[at], 0);
  return complete;
}
