import type { Ledger, Population } from '../../../engine/internal.js';
import type { Stay } from './stays.js';

/** With more thresholds than this for one stay, an even choice of them is tried, and bisection does the rest. */
const MOST_THRESHOLDS = 500;

/** The values at which a claim's fate is likely to change. */
interface Thresholds {
  readonly values: readonly number[];
  /** Whether some were left out. */
  readonly thinned: boolean;
}

/**
 * The trader's own value, the prior's typical one, and the values and truthful prices of everybody who is
 * there in a period that bears on the claim: from the earliest in which it could have come, to its departure.
 */
export function thresholdsFor(
  population: Population,
  truthful: Ledger,
  trader: number,
  stay: Stay,
): Thresholds {
  const { arrivals, departures, values, patience, size, prior } = population;
  const earliest = stay.departure - patience;
  let first = trader;
  while (first > 0 && arrivals[first - 1] >= earliest - patience) first--;

  const nearby = new Set<number>();
  for (let other = first; other < size && arrivals[other] <= stay.departure; other++) {
    if (departures[other] < earliest) continue;
    nearby.add(values[other]);
    if (truthful.traded(other)) nearby.add(truthful.prices[other]);
  }
  const every = Math.ceil(nearby.size / MOST_THRESHOLDS);
  const chosen = every > 1 ? [...nearby].sort((a, b) => a - b).filter((_, at) => at % every === 0) : nearby;
  return { values: [values[trader], prior.typical, ...chosen], thinned: every > 1 };
}
