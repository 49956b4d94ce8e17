import { shuffle } from '../../../engine/chance.js';
import { createRandom } from '../../../sdk/index.js';

/** The indexes, ascending, of `count` traders drawn from the first `pool`. A larger sample holds a smaller one. */
export function sampleTraders(pool: number, count: number, seed: number): Int32Array {
  const indexes = new Int32Array(pool).map((_, index) => index);
  if (count >= pool) return indexes;
  return shuffle(indexes, createRandom(seed, 'audit sample')).slice(0, count).sort();
}
