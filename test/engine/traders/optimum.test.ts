import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateTraders, optimalSurplus } from '../../../engine/index.js';
import { createRandom } from '../../../sdk/index.js';
import { buyer, cases, seller } from '../markets.js';
import { solved } from './solver.js';

const marketsWith = (value) =>
  fc
    .tuple(fc.integer({ min: 1, max: 15 }), fc.integer({ min: 0, max: 6 }))
    .chain(([periods, patience]) => {
      const row = fc.tuple(fc.boolean(), fc.integer({ min: 1, max: periods }), fc.nat(patience), value);
      return fc.array(fc.noBias(row), { maxLength: 50, size: 'max' });
    })
    .map((rows) =>
      rows.map(([buys, from, stay, value], at) =>
        (buys ? buyer : seller)(`t${at}`, from, from + stay, value),
      ),
    );

test.each([
  ['ties and zero costs', fc.nat(4)],
  ['distinct values', fc.nat(100_000)],
  [
    'values from 0 to 1e12',
    fc.oneof(fc.nat(3), fc.nat(1e6), fc.constant(1e12), fc.integer({ min: 1e11, max: 1e12 })),
  ],
])('equals HiGHS on markets with %s', (_kind, value) => {
  const equal = (traders) => {
    expect(optimalSurplus(traders)).toBe(solved(traders));
  };
  fc.assert(fc.property(marketsWith(value), equal), cases(60));
});

// Thousands of traders are sorted another way than a few.
test.each([
  ['close values', (value) => 1 + value * 1e-7],
  ['whole values', Math.round],
])('equals HiGHS on a long market with %s', (_kind, change) => {
  const traders = generateTraders({ size: 1100, interarrival: 1, patience: 4 }, 5);
  const changed = traders.map((trader) => ({ ...trader, value: change(trader.value) }));
  // Scaling by a power of two is exact, and lifts small gains above the solver's tolerance.
  const scaled = changed.map((trader) => ({ ...trader, value: trader.value * 2 ** 24 }));
  expect((optimalSurplus(changed) * 2 ** 24) / solved(scaled)).toBeCloseTo(1, 10);
});

test('equals HiGHS where a few stays are far longer than the rest', () => {
  const equal = (seed) => {
    const random = createRandom(seed);
    const traders = Array.from({ length: 330 }, (_, at) => {
      const stay = random.integer(0, random.pick([2, 2, 2, 2, 2, 2, 2, 2, 40, 600]));
      return random.pick([buyer, seller])(`t${at}`, at + 1, at + 1 + stay, random.integer(0, 50));
    });
    expect(optimalSurplus(traders)).toBe(solved(traders));
  };
  fc.assert(fc.property(fc.nat(), equal), cases(8));
});

test('is 0 without a pair that overlaps and gains', () => {
  expect(optimalSurplus([])).toBe(0);
  expect(optimalSurplus([buyer('b', 1, 2, 9), seller('s', 3, 4, 1)])).toBe(0);
  expect(optimalSurplus([buyer('b', 1, 2, 1), seller('s', 1, 2, 9)])).toBe(0);
});

test('keeps a small gain beside huge values that cancel', () => {
  const traders = [
    buyer('a', 1, 1, 1e200),
    buyer('b', 1, 2, 3),
    seller('c', 1, 1, 1e200),
    seller('d', 2, 2, 1),
  ];
  expect(optimalSurplus([...traders, buyer('e', 5, 5, 1e150), seller('f', 5, 5, 1e150)])).toBe(2);
});
