import type { Manipulation } from '../result.js';
import type { Counterexample } from './counterexample.js';
import { roundNumbers } from './shrink-numbers.js';
import { simplifyTimes } from './shrink-times.js';
import { dropTraders, keepNeighbours } from './shrink-traders.js';
import { Shrinker } from './shrinker.js';

/** Simplifies a counterexample until no change keeps the gain. Each change makes it strictly simpler, so this ends. */
export function shrink(
  start: Counterexample,
  found: Manipulation,
  showsGain: (example: Counterexample) => boolean,
): Counterexample {
  const shrinker = new Shrinker(start, showsGain);
  keepNeighbours(shrinker, found);
  for (let before = -1; before < shrinker.kept;) {
    before = shrinker.kept;
    dropTraders(shrinker);
    simplifyTimes(shrinker);
    roundNumbers(shrinker);
  }
  return shrinker.best;
}
