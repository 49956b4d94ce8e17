import fc from 'fast-check';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { holdUntil } from '../../sdk/index.js';

/** Items are [name, period]. The log has each one's name and the period in which it passed. */
function holding(period = 0) {
  const market = { ticks$: new Subject(), period };
  const source = new Subject();
  const log = [];
  const subscription = source.pipe(holdUntil(market, ([, due]) => due)).subscribe({
    next: ([name]) => log.push(`${name}@${market.period}`),
    error: (error) => log.push(error.message),
    complete: () => log.push('done'),
  });
  const tick = (next) => market.ticks$.next({ period: (market.period = next) });
  return { market, source, log, tick, subscription };
}

test('an item passes at the tick of its period, or at once if that has come', () => {
  const { source, log, tick } = holding(2);
  for (const item of [
    ['late', 4],
    ['soon', 3],
    ['now', 2],
    ['past', 1],
    ['later', 4],
  ])
    source.next(item);
  [3, 4, 5].forEach(tick);
  expect(log).toEqual(['now@2', 'past@2', 'soon@3', 'late@4', 'later@4']);
});

test('where periods are skipped, each item passes once, at the first tick that is not too early', () => {
  const steps = fc.array(
    fc.tuple(fc.integer({ min: 1, max: 3 }), fc.array(fc.integer({ min: -2, max: 12 }))),
  );
  const property = fc.property(steps, (script) => {
    const { market, source, log, tick } = holding();
    const expected = [];
    let waiting = [];
    for (const [gap, offsets] of script) {
      tick(market.period + gap);
      const items = offsets.map((offset, at) => [`${market.period}.${at}`, market.period + offset]);
      for (const item of items) source.next(item);
      const queue = [...waiting.sort((a, b) => a[1] - b[1]), ...items];
      expected.push(
        ...queue.filter(([, due]) => due <= market.period).map(([name]) => `${name}@${market.period}`),
      );
      waiting = queue.filter(([, due]) => due > market.period);
    }
    expect(log).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('an item that comes during a tick, before the operator has heard of it, is not lost', () => {
  const market = { ticks$: new Subject(), period: 0 };
  const source = new Subject();
  const passed = [];
  market.ticks$.subscribe(({ period }) => period === 1 && [1, 2].forEach((due) => source.next(due)));
  source.pipe(holdUntil(market, (due) => due)).subscribe((due) => passed.push([due, market.period]));
  for (const period of [1, 2]) market.ticks$.next({ period: (market.period = period) });
  expect(passed).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

test('it ends when its source has ended and nothing is held', () => {
  const { source, log, tick } = holding();
  source.next(['a', 2]);
  source.complete();
  tick(1);
  expect(log).toEqual([]);
  tick(2);
  expect(log).toEqual(['a@2', 'done']);
});

test('it ends with the market, and drops what is still held', () => {
  const { market, source, log } = holding();
  source.next(['a', 2]);
  market.ticks$.complete();
  expect(log).toEqual(['done']);
});

test.each([1.5, NaN, Infinity, undefined])('a period of %s is an error that says so', (period) => {
  const { source, log } = holding();
  source.next(['a', period]);
  expect(log).toEqual([expect.stringContaining(`whole period, not ${period}`)]);
});

test("its source's error passes through", () => {
  const { source, log } = holding();
  source.error(new Error('broken'));
  expect(log).toEqual(['broken']);
});

test('unsubscribing lets go of the market and the source', () => {
  const { market, source, subscription } = holding();
  expect([market.ticks$.observed, source.observed]).toEqual([true, true]);
  subscription.unsubscribe();
  expect([market.ticks$.observed, source.observed]).toEqual([false, false]);
});
