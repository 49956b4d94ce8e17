import type { Trader } from '../../../sdk/index.js';
import { scatter } from './scatter.js';

export type Stay = Pick<Trader, 'arrival' | 'departure'>;

export const stayCount = (truth: Stay, patience: number, earliest: number): number =>
  (truth.departure - earliest + 1) * (patience + 1);

/**
 * Every stay that a trader can usefully claim, once each: it arrives from `earliest` to its true
 * departure, and stays up to `patience` periods. The true stay comes first, then the simplest lies.
 */
export function* claimableStays(truth: Stay, patience: number, earliest = truth.arrival): Generator<Stay> {
  const lengths = patience + 1;
  const stayAt = (index: number): Stay => {
    const arrival = earliest + Math.floor(index / lengths);
    return { arrival, departure: arrival + (index % lengths) };
  };

  const simplest = new Set<number>();
  for (const arrival of [truth.arrival, truth.arrival + 1, truth.departure, truth.arrival - 1]) {
    if (arrival < earliest || arrival > truth.departure) continue;
    const length = truth.departure - arrival;
    for (const claimed of [length, length - 1, length + 1, 0, patience]) {
      if (claimed >= 0 && claimed <= patience) simplest.add((arrival - earliest) * lengths + claimed);
    }
  }
  for (const index of simplest) yield stayAt(index);
  for (const index of scatter(stayCount(truth, patience, earliest))) {
    if (!simplest.has(index)) yield stayAt(index);
  }
}
