import { shuffle, type Ledger, type Population } from '../../../engine/internal.js';
import { createRandom } from '../../../sdk/index.js';
import { bestSurpluses } from '../surpluses.js';

/** A trader nearly traded if its value missed a partner's by no more than this share. */
const NEAR = 0.1;

/** Each trader's surplus with its best partner, as a share of the larger of their values, or −∞ without one. */
export function bestMargins(population: Population, overstay: number): Float64Array {
  const { buys, values } = population;
  return bestSurpluses(population, overstay).map((surplus, trader) => {
    const [bid, ask] = buys[trader]
      ? [values[trader], values[trader] - surplus]
      : [values[trader] + surplus, values[trader]];
    return surplus === -Infinity ? surplus : surplus / (Math.max(bid, ask) || 1);
  });
}

/** The first and the last of each side, among traders in order of arrival. */
function endsOf({ buys }: Population, traders: readonly number[]): number[] {
  const sides = [1, 0].map((side) => traders.filter((trader) => buys[trader] === side));
  return [-1, 0].flatMap((end) => sides.flatMap((side) => side.at(end) ?? []));
}

/**
 * The indexes, ascending, of up to `count` traders who are likely to gain by a lie. Four groups take turns: those
 * who traded, those who met a partner with a surplus, those who could reach one by staying longer, and those who
 * nearly met one. The first and last to trade lead, since a fault may show only at the opening or after a long time.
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
    const ends = endsOf(population, groups[0]);
    for (const group of groups) shuffle(group, random);
    groups[0] = [...new Set([...ends, ...groups[0]])];
    groups[3].sort((a, b) => reached[b] - reached[a]);
  }
  // The first two groups hold most gains, and take two turns each.
  const turns = groups.flatMap((group, at) =>
    group.slice(0, count).map((trader, place) => ({ trader, turn: at < 2 ? place >> 1 : place })),
  );
  const chosen = turns.sort((a, b) => a.turn - b.turn).slice(0, count);
  return Int32Array.from(chosen, ({ trader }) => trader).sort();
}
