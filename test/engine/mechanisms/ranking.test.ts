import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ascendingValues, sortBy, tails } from '../../../engine/mechanisms/ranking.js';

// Long enough to pass the length at which the sorts change method, and full of ties.
const orders = fc
  .array(fc.nat(9), { maxLength: 90, size: 'max' })
  .map((values) => values.map((value, place) => ({ value, place })));
const byValue = (a, b) => a.value - b.value;
const seeded = { seed: 1, numRuns: 300 };

test('the hand-written sorts and copies agree with the built-in ones', () => {
  fc.assert(
    fc.property(orders, orders, fc.nat(), fc.nat(), (first, second, one, other) => {
      const [from, secondFrom] = [one % (first.length + 1), other % (second.length + 1)];
      expect(sortBy([...first], byValue, from)).toEqual([
        ...first.slice(0, from),
        ...first.slice(from).sort(byValue),
      ]);
      expect(ascendingValues(first)).toEqual(first.toSorted(byValue).map(({ value }) => value));
      expect(tails(first, from, second, secondFrom)).toEqual([
        ...first.slice(from),
        ...second.slice(secondFrom),
      ]);
    }),
    seeded,
  );
});
