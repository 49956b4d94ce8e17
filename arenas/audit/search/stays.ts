import type { Trader } from '../../../sdk/index.js';

export type Stay = Pick<Trader, 'arrival' | 'departure'>;

const GOLDEN = (Math.sqrt(5) - 1) / 2;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/**
 * Every stay that a trader can claim to any purpose, once each: it arrives by its true departure, and stays
 * up to `patience` periods. The simplest lies come first and the rest are scattered, so that a search that
 * must stop early has still looked everywhere.
 */
export function* claimableStays(truth: Stay, patience: number): Generator<Stay> {
  const lengths = patience + 1;
  const count = (truth.departure - truth.arrival + 1) * lengths;
  const stayAt = (index: number): Stay => {
    const arrival = truth.arrival + Math.floor(index / lengths);
    return { arrival, departure: arrival + (index % lengths) };
  };

  const simplest = new Set<number>();
  for (const arrival of [truth.arrival, Math.min(truth.arrival + 1, truth.departure), truth.departure]) {
    const length = truth.departure - arrival;
    for (const claimed of [length, length - 1, length + 1, 0, patience]) {
      if (claimed >= 0 && claimed <= patience) simplest.add((arrival - truth.arrival) * lengths + claimed);
    }
  }
  for (const index of simplest) yield stayAt(index);

  let stride = Math.ceil(GOLDEN * count);
  while (gcd(stride, count) > 1) stride++;
  for (let step = 0, index = 0; step < count; step++, index = (index + stride) % count) {
    if (!simplest.has(index)) yield stayAt(index);
  }
}
