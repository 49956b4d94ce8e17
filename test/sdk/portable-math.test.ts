import { describe, expect, test } from 'vitest';
import { createRandom, portableMath } from '../../sdk/index.js';

const EDGES = [
  0,
  -0,
  1,
  -1,
  2,
  0.5,
  NaN,
  Infinity,
  -Infinity,
  5e-324,
  1e-310,
  709.78,
  709.79,
  -745.1,
  -745.2,
  1e308,
];
const random = createRandom('portable math');
const inputs = [1e-9, 1e-5, 1, 3, 750].flatMap((reach) =>
  Array.from({ length: 20_000 }, () => random.between(-reach, reach)),
);
const INPUTS = { exp: [...EDGES, ...inputs], log: [...EDGES, ...inputs, ...inputs.map(Math.exp)] };

describe.each(['exp', 'log'])('%s', (name) => {
  const differing = (tolerance) =>
    INPUTS[name].filter((x) => {
      const [ours, theirs] = [portableMath[name](x), Math[name](x)];
      return !Object.is(ours, theirs) && !(Math.abs(ours - theirs) < tolerance * Math.abs(theirs));
    });

  test('agrees with Math but for rounding', () => expect(differing(5e-16)).toEqual([]));

  // Released results were computed with these.
  test.runIf(process.version.startsWith('v20.') && process.arch === 'x64')(
    "has every digit of Node 20's",
    () => {
      expect(differing(0)).toEqual([]);
    },
  );
});
