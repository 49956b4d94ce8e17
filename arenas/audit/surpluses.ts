import type { Population } from '../../engine/internal.js';

/** The largest of the numbers that were set at a range of places, as a segment tree. */
class RangeMax {
  private readonly nodes: Float64Array;

  constructor(private readonly size: number) {
    this.nodes = new Float64Array(2 * size).fill(-Infinity);
  }

  set(place: number, number: number): void {
    for (let at = place + this.size; at > 0 && this.nodes[at] < number; at >>= 1) this.nodes[at] = number;
  }

  /** The largest number at the places below `end`. */
  below(end: number): number {
    let most = -Infinity;
    for (let low = this.size, high = end + this.size; low < high; low >>= 1, high >>= 1) {
      if (low & 1) most = Math.max(most, this.nodes[low++]);
      if (high & 1) most = Math.max(most, this.nodes[--high]);
    }
    return most;
  }
}

function arrivedBy({ arrivals, size }: Population, period: number): number {
  let [low, high] = [0, size];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (arrivals[middle] <= period) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Each trader's surplus with its best partner, in money, or −∞ without one.
 *
 * @param overstay - By how many periods after the trader's departure a partner may arrive.
 */
export function bestSurpluses(population: Population, overstay: number): Float64Array {
  const { size, buys, arrivals, departures, values } = population;
  const latestLeaversFirst = Int32Array.from(values.keys()).sort((a, b) => departures[b] - departures[a]);
  // Sellers' costs are negated, so that on both sides the best is the largest.
  const signed = (trader: number): number => (buys[trader] ? values[trader] : -values[trader]);
  const sides = [new RangeMax(size), new RangeMax(size)];
  const surpluses = new Float64Array(size);
  for (let trader = size - 1, next = 0; trader >= 0; trader--) {
    for (; next < size && departures[latestLeaversFirst[next]] >= arrivals[trader]; next++) {
      const other = latestLeaversFirst[next];
      sides[buys[other]].set(other, signed(other));
    }
    const partner = sides[1 - buys[trader]].below(arrivedBy(population, departures[trader] + overstay));
    surpluses[trader] = signed(trader) + partner;
  }
  return surpluses;
}
