import seedrandom from 'seedrandom';
import { barrable } from './draws.js';

/** A seeded stream of random numbers. Call it for a uniform number in [0, 1). */
export interface Random {
  /** A uniform number in [0, 1). */
  (): number;
  /** A uniform number in [low, high). */
  between(low: number, high: number): number;
  /** A uniform whole number from `low` to `high`, both included. */
  integer(low: number, high: number): number;
  /** One of the items, each as likely as the others. */
  pick<Item>(items: readonly Item[]): Item;
}

/** Makes the stream that belongs to a seed. Seeds that differ in any part give unrelated streams. */
export function createRandom(...seed: readonly (string | number)[]): Random {
  // ARC4 hides the seed, so that one stream tells nothing of another. Alea is several times faster to draw from.
  const keys = seedrandom(JSON.stringify(seed));
  const draw = barrable(seedrandom.alea(`${keys()} ${keys()}`));
  const integer = (low: number, high: number): number => low + Math.floor(draw() * (high - low + 1));
  return Object.assign(() => draw(), {
    between: (low: number, high: number): number => low + draw() * (high - low),
    integer,
    pick<Item>(items: readonly Item[]): Item {
      if (items.length === 0) throw new RangeError('random.pick needs at least one item.');
      return items[integer(0, items.length - 1)];
    },
  });
}

/**
 * A mechanism's coin flips (ω in the paper). A draw depends on the seed, the trader and the period alone,
 * so that no report can shift another trader's luck.
 */
export interface Lottery {
  /** The trader's ticket, which is the same in every period. */
  ticket(trader: string): number;
  /** A uniform number in [0, 1). Period 0 gives a draw that depends on the trader alone. */
  draw(ticket: number, period: number): number;
}
