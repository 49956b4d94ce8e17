import fc from 'fast-check';
import { expect, test } from 'vitest';
import { amount, count, moneyAmong } from '../../engine/amounts.js';
import { cases } from './markets.js';

test('groups thousands as Intl does', () => {
  const agrees = (number) => void expect(count(number)).toBe(number.toLocaleString('en-US'));
  fc.assert(
    fc.property(fc.oneof(fc.integer({ min: -2000, max: 2000 }), fc.maxSafeInteger()), agrees),
    cases(200),
  );
  expect([amount(-1234.5678), amount(999.12345)]).toEqual(['-1,234.57', '999.123']);
});

test('gives amounts all their digits only if two would look the same', () => {
  const scales = fc.constantFrom(-1e3, 1e-7, 0.9999999, 1, 99_999, 1e9, 1e20);
  const steps = fc.array(fc.integer({ min: -30, max: 30 }), { maxLength: 4 });
  function holds(scale, offsets) {
    const amounts = offsets.map((offset) => scale * (1 + offset / 1e6));
    const looksAlike = new Set(amounts.map(amount)).size < new Set(amounts).size;
    expect(moneyAmong(amounts)).toBe(looksAlike ? String : amount);
  }
  fc.assert(fc.property(scales, steps, holds), cases(200));
});
