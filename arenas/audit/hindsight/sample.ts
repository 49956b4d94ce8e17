import { shuffle } from '../../../engine/internal.js';
import { createRandom } from '../../../sdk/index.js';
import type { CheckedReplay } from '../../core/lies/checked-replay.js';
import type { Form } from '../search/forms.js';
import type { SearchName } from '../searches.js';
import { likeliestTraders } from './likeliest.js';

export const formOf = (name: SearchName): Form => (name === 'shill' || name === 'pair' ? name : 'alone');

/** The indexes, ascending, of `count` traders drawn from the first `pool`. A larger sample holds a smaller one. */
export function sampleTraders(pool: number, count: number, seed: number): Int32Array {
  const indexes = new Int32Array(pool).map((_, index) => index);
  if (count >= pool) return indexes;
  return shuffle(indexes, createRandom(seed, 'audit sample')).slice(0, count).sort();
}

/** The traders to search in one market: everybody if it can, and otherwise a uniform sample or the likeliest. */
export function chooseTraders(
  name: SearchName,
  { market: { population, seed }, baseline: truthful, forks }: CheckedReplay,
  count: number,
  amongFirst: number | null,
): Int32Array {
  const { size } = population;
  if (name === 'hindsight') return sampleTraders(Math.min(amongFirst ?? size, size), count, seed);
  if (name !== 'targeted' && count >= size) return sampleTraders(size, count, seed);
  return likeliestTraders(population, truthful, { count, seed, earlyFirst: !forks });
}
