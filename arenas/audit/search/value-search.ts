import { LIMITS } from '../../../engine/limits.js';
import type { Trace } from '../replay/short-replay.js';

/** How near, as a share of a threshold, the search comes to it from either side. */
const STEP = 1e-9;
/** Bisecting down to a threshold at 0 would otherwise take a thousand steps. */
const MOST_HALVINGS = 60;

const ascending = (values: Iterable<number>): Float64Array => Float64Array.from(values).sort();

const sameCourse = (one: Trace, other: Trace): boolean =>
  one.course === other.course && one.period === other.period && one.status === other.status;

/** Prices that several claims got. The others move with the claim, and so are no thresholds. */
function flatPrices(traces: Iterable<Trace>): Set<number> {
  const seen = new Set<number>();
  const flat = new Set<number>();
  for (const { price } of traces) if (price !== null) (seen.has(price) ? flat : seen).add(price);
  return flat;
}

/**
 * Tries values for one claimed stay, each once: the extremes, each threshold and both its sides, the same
 * for the prices that this turns up, and then bisection wherever two neighbouring values fare differently.
 *
 * @param ceiling - No value in the market is above it.
 */
export function searchValues(
  thresholds: readonly number[],
  ceiling: number,
  attempt: (value: number) => Trace,
): void {
  const traces = new Map<number, Trace>();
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
    if (high - low <= 2 * STEP * high || halvings === MOST_HALVINGS) return;
    const below = traceAt(low);
    const above = traceAt(high);
    const onlyPrice = sameCourse(below, above);
    if (onlyPrice && below.price === above.price) return;
    // Values may lie many orders of magnitude apart.
    const middle = low > 0 && high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    const between = traceAt(middle);
    const slopes = between.price !== below.price && between.price !== above.price;
    if (onlyPrice && slopes && sameCourse(below, between)) return;
    bisect(low, middle, halvings + 1);
    bisect(middle, high, halvings + 1);
  };

  let [least, most] = [Infinity, 0];
  for (const threshold of thresholds) {
    surround(threshold);
    if (threshold > 0) least = Math.min(least, threshold);
    most = Math.max(most, threshold);
  }
  if (most === 0) least = most = 1;
  for (const extreme of [0, least * STEP, least / 2, 2 * most, 1000 * Math.max(most, ceiling)])
    traceAt(extreme);
  for (const price of flatPrices(traces.values())) surround(price);
  const values = ascending(traces.keys());
  for (let at = 1; at < values.length; at++) bisect(values[at - 1], values[at], 0);
}
