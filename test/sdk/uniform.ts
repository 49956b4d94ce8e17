import { expect } from 'vitest';

/** Kolmogorov and Smirnov's test at the 0.1% level, and a check of the range. */
export function expectUniform(draws, low, high) {
  const shares = draws.map((draw) => (draw - low) / (high - low)).sort((a, b) => a - b);
  const { length } = shares;
  const distance = Math.max(
    ...shares.map((share, at) => Math.max(share - at / length, (at + 1) / length - share)),
  );
  expect(length).toBeGreaterThanOrEqual(1000);
  expect(shares[0]).toBeGreaterThanOrEqual(0);
  expect(shares[length - 1]).toBeLessThanOrEqual(1);
  expect(distance * Math.sqrt(length)).toBeLessThan(1.95);
}
