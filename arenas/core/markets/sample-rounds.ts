import { holdersOf, type Assigner, type Population } from '../../../engine/internal.js';
import { createRandom } from '../../../sdk/index.js';

/** How a share of a market's holders is drawn, to follow another agent than the rest. */
export interface Sampling {
  /** The drawn holders' seat, 0 or 1. The rest have the other. */
  readonly seat: number;
  /** How many holders are drawn at once. */
  count(holders: number): number;
  /** Gives each round's holders. Nobody is left out of the first ⌈holders / count⌉ rounds. */
  groups(holders: number, seed: number): (round: number) => readonly number[];
}

/** One play of a market, with one group of holders drawn. */
export interface Round {
  readonly index: number;
  readonly assigner: Assigner;
  /** The drawn traders who were in no earlier round's group, in order of arrival. Only they count. */
  readonly traders: readonly number[];
  /** The sizes of their holders, in traders. */
  readonly sizes: readonly number[];
  /** One over the chance that the round is played. */
  readonly weight: number;
}

/** With owners of unequal size, even a large market is played this often. */
export const FEWEST_UNEQUAL_ROUNDS = 4;

/**
 * Systematic sampling of rounds, each with a chance in proportion to its traders. So a large owner is always
 * played, and the weighted sum over the rounds is unbiased (Horvitz and Thompson).
 */
function sampledBySize(rounds: readonly Round[], wanted: number, start: number): Round[] {
  const rest = rounds.toSorted((a, b) => a.traders.length - b.traders.length);
  const chosen: Round[] = [];
  let total = rest.reduce((sum, { traders }) => sum + traders.length, 0);
  while (rest.length > 0 && rest.at(-1)!.traders.length * (wanted - chosen.length) >= total) {
    total -= rest.at(-1)!.traders.length;
    chosen.push(rest.pop()!);
  }
  const step = total / (wanted - chosen.length);
  let distance = start * step;
  for (const round of rest) {
    distance -= round.traders.length;
    if (distance >= 0) continue;
    chosen.push({ ...round, weight: step / round.traders.length });
    distance += step;
  }
  return chosen.sort((a, b) => a.index - b.index);
}

/**
 * The rounds of one trial, and how many traders their weighted sum stands for. Where holders are of equal size, any
 * group is a fair sample. Otherwise the groups take turns until each holder has had one, or a sample of them does.
 *
 * @param most - How many rounds to play, with holders of equal and of unequal size.
 */
export function sampleRounds(
  population: Population,
  seed: number,
  sampling: Sampling,
  most: { readonly equal: number; readonly unequal: number },
): { rounds: Round[]; represented: number } {
  const holders = holdersOf(population);
  const count = sampling.count(holders.length);
  const groupOf = sampling.groups(holders.length, seed);
  const counted = new Set<number>();
  function roundAt(index: number): Round {
    const fresh = groupOf(index).filter((holder) => !counted.has(holder) && counted.add(holder));
    return {
      index,
      // A training market has its own holders and seed.
      assigner: ({ size }, marketSeed) => {
        const assignment = new Uint16Array(size).fill(1 - sampling.seat);
        const isScored = size === holders.length && marketSeed === seed;
        for (const holder of (isScored ? groupOf : sampling.groups(size, marketSeed))(index))
          assignment[holder] = sampling.seat;
        return assignment;
      },
      traders: fresh.flatMap((holder) => holders.at(holder)).sort((a, b) => a - b),
      sizes: fresh.map((holder) => holders.at(holder).length),
      weight: 1,
    };
  }
  const first = (length: number): Round[] => Array.from({ length }, (_, index) => roundAt(index));

  if (holders.areEqual) {
    const rounds = first(Math.max(1, Math.min(most.equal, Math.floor(holders.length / count))));
    return { rounds, represented: rounds.length * rounds[0].traders.length };
  }
  const wanted = Math.max(FEWEST_UNEQUAL_ROUNDS, most.unequal);
  const all = first(Math.ceil(holders.length / count));
  return { rounds: sampledBySize(all, wanted, createRandom(seed, 'rounds')()), represented: population.size };
}
