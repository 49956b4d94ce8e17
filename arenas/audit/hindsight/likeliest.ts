import { shuffle } from '../../../engine/chance.js';
import type { Ledger } from '../../../engine/market/ledger.js';
import type { Population } from '../../../engine/traders/population.js';
import { createRandom } from '../../../sdk/index.js';

/** A trader nearly traded if its value missed a partner's by no more than this share. */
const NEAR = 0.1;

/** The largest of the numbers that were set at a range of places, as a segment tree. */
class RangeMax {
  private readonly nodes: Float64Array;

  constructor(private readonly size: number) {
    this.nodes = new Float64Array(2 * size).fill(-Infinity);
  }

  set(place: number, number: number): void {
    for (let at = place + this.size; at > 0 && this.nodes[at] < number; at >>= 1) this.nodes[at] = number;
  }

  /** Of the places below `end`. */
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
 * Each trader's surplus with its best partner, as a share of the larger of their values, or −∞ without one.
 *
 * @param overstay - By how many periods after the trader's departure a partner may arrive.
 */
export function bestMargins(population: Population, overstay: number): Float64Array {
  const { size, buys, arrivals, departures, values } = population;
  const latestLeaversFirst = Int32Array.from(values.keys()).sort((a, b) => departures[b] - departures[a]);
  // Sellers' costs are negated, so that on both sides the best is the largest.
  const sides = [new RangeMax(size), new RangeMax(size)];
  const margins = new Float64Array(size).fill(-Infinity);
  for (let trader = size - 1, next = 0; trader >= 0; trader--) {
    for (; next < size && departures[latestLeaversFirst[next]] >= arrivals[trader]; next++) {
      const other = latestLeaversFirst[next];
      sides[buys[other]].set(other, buys[other] ? values[other] : -values[other]);
    }
    const partner = sides[1 - buys[trader]].below(arrivedBy(population, departures[trader] + overstay));
    if (partner === -Infinity) continue;
    const [bid, ask] = buys[trader] ? [values[trader], -partner] : [partner, values[trader]];
    margins[trader] = (bid - ask) / (Math.max(bid, ask) || 1);
  }
  return margins;
}

/**
 * The indexes, ascending, of up to `count` traders who are likely to gain by a lie. Four groups take turns: those
 * who traded, those who met a partner with a surplus, those who could reach one by staying longer, and those who
 * nearly met one.
 *
 * @param earlyFirst - Takes each group in order of arrival, and not at random or by margin.
 */
export function likeliestTraders(
  population: Population,
  truthful: Ledger,
  { count, seed, earlyFirst }: { count: number; seed: number; earlyFirst: boolean },
): Int32Array {
  const [met, reached] = [0, population.patience].map((overstay) => bestMargins(population, overstay));
  const groups: number[][] = [[], [], [], []];
  for (let trader = 0; trader < population.size; trader++) {
    const tests = [truthful.traded(trader), met[trader] >= 0, reached[trader] >= 0, reached[trader] >= -NEAR];
    groups[tests.indexOf(true)]?.push(trader);
  }
  if (!earlyFirst) {
    const random = createRandom(seed, 'audit targets');
    for (const group of groups) shuffle(group, random);
    groups[3].sort((a, b) => reached[b] - reached[a]);
  }
  // The first two groups hold most gains, and take two turns each.
  const turns = groups.flatMap((group, at) =>
    group.slice(0, count).map((trader, place) => ({ trader, turn: at < 2 ? place >> 1 : place })),
  );
  const chosen = turns.sort((a, b) => a.turn - b.turn).slice(0, count);
  return Int32Array.from(chosen, ({ trader }) => trader).sort();
}
