import { createRandom, type Lottery, type Random } from '../sdk/index.js';

export const DEFAULT_SEED = 1;

/** The seed of one trial. Trial 0 keeps the command's seed, and `run --seed` replays any trial's market. */
export function trialSeed(seed: number, trial: number): number {
  return trial === 0 ? seed : derivedSeed(seed, 'trial', trial);
}

/** A seed that is unrelated to its parent and to every other purpose. */
export function derivedSeed(seed: number, ...purpose: readonly (string | number)[]): number {
  const random = createRandom(seed, ...purpose);
  return random.integer(0, 2 ** 24 - 1) * 2 ** 24 + random.integer(0, 2 ** 24 - 1);
}

/** MurmurHash3's finaliser: every input bit reaches every output bit. */
function mix(word: number): number {
  let bits = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

class HashLottery implements Lottery {
  readonly #traderKey: number;
  readonly #periodKey: number;
  /** The latest period that was drawn for, and its hash. */
  #period = NaN;
  #periodBits = 0;

  constructor(random: Random) {
    this.#traderKey = random.integer(0, 2 ** 32 - 1) | 0;
    this.#periodKey = random.integer(0, 2 ** 32 - 1) | 0;
  }

  ticket(trader: string): number {
    let hash = this.#traderKey;
    for (let at = 0; at < trader.length; at++) {
      hash = Math.imul(hash ^ trader.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return mix(hash);
  }

  draw(ticket: number, period: number): number {
    if (period !== this.#period) {
      this.#period = period;
      this.#periodBits = mix(mix(period ^ this.#periodKey) + ((period / 2 ** 32) | 0));
    }
    return (mix(ticket ^ this.#periodBits) >>> 0) / 2 ** 32;
  }
}

export function createLottery(seed: number): Lottery {
  return new HashLottery(createRandom(seed, 'lottery'));
}

/** Fisher and Yates's shuffle, in place. */
export function shuffle<Items extends { length: number; [index: number]: unknown }>(
  items: Items,
  random: Random,
): Items {
  for (let last = items.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    const item = items[last];
    items[last] = items[other];
    items[other] = item;
  }
  return items;
}
