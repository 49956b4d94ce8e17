import { expect, test } from 'vitest';
import { inView } from '../../../arenas/report/charts/outliers.js';

const mark = (value, reach = 0.01) => ({ value, low: value - reach, high: value + reach });
const spanOf = ({ values, bounds }) => [Math.min(...values, ...bounds), Math.max(...values, ...bounds)];
const field = [0.5, 0.6, 0.7, 0.8].map((value) => mark(value));

test('ordinary figures are all in view', () => {
  expect(spanOf(inView([...field, mark(0)]))).toEqual([-0.01, 0.81]);
  expect(spanOf(inView([mark(0), mark(1000)]))).toEqual([-0.01, 1000.01]);
});

test('outliers on either side are not', () => {
  expect(spanOf(inView([...field, mark(-1000, 50)]))).toEqual([0.49, 0.81]);
  expect(spanOf(inView([...field, ...field, mark(-1000), mark(400)]))).toEqual([0.49, 0.81]);
});

test('one wide band leaves the values a third of the axis', () => {
  const [low, high] = spanOf(inView([...field, mark(0.65, 100)]));
  expect(high - low).toBeCloseTo(3 * 0.3);
});
