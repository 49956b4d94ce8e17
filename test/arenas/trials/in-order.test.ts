import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runBatch } from '../../../arenas/core/trials/run-batch.js';

const runInOrder = ({ count, executor, page, run, fold }) =>
  runBatch({ kind: { id: 'any' }, count, plugins: [] }, fold, {
    executor: { ...executor, run: (_job, range, signal) => run(range, signal) },
    page,
  });

const indices = (count) => Array.from({ length: count }, (_, index) => index);

test('results are folded in order up to the first failure, whichever chunk ends first', async () => {
  const cases = fc.record({
    count: fc.nat(60),
    concurrency: fc.integer({ min: 1, max: 5 }),
    stored: fc.uniqueArray(fc.nat(60)),
    failing: fc.uniqueArray(fc.nat(90), { maxLength: 3 }),
    delays: fc.infiniteStream(fc.nat(20)),
  });
  const holds = async ({ count, concurrency, stored, failing, delays }) => {
    const [folded, played] = [[], []];
    const fails = (index) => failing.includes(index) && !stored.includes(index);
    const failure = await runInOrder({
      count,
      executor: { concurrency, chunkMilliseconds: 100 },
      page: {
        has: (index) => stored.includes(index),
        countBelow: (end) => stored.filter((index) => index < end).length,
        read: (index) => `result ${index}`,
        append: () => undefined,
        confirm: async () => undefined,
      },
      async run({ from, to }, signal) {
        for (let turns = delays.next().value; turns > 0; turns--) await setImmediate();
        signal.throwIfAborted();
        const results = [];
        for (let index = from; index < to; index++) {
          played.push(index);
          if (fails(index)) return { results, error: new Error(String(index)), milliseconds: 1 };
          results.push(`result ${index}`);
        }
        return { results, milliseconds: 1 };
      },
      fold: (result, index) => folded.push([index, result]),
    }).catch(({ message }) => Number(message));

    expect(failure).toBe(indices(count).find(fails));
    expect(folded).toEqual(indices(failure ?? count).map((index) => [index, `result ${index}`]));
    expect(new Set([...played, ...stored]).size).toBe(played.length + stored.length);
  };
  await fc.assert(fc.asyncProperty(cases, holds), { seed: 1, numRuns: 300 });
});

test('the results that wait for a slow first trial do not grow with the number of trials', async () => {
  async function waiting(count) {
    let ahead = 0;
    let held;
    await runInOrder({
      count,
      executor: { concurrency: 2, chunkMilliseconds: 100 },
      async run({ from, to }) {
        if (from === 0) held = await setImmediate().then(() => ahead);
        ahead += to - from;
        return { results: indices(to - from), milliseconds: 1 };
      },
      fold: () => undefined,
    });
    return held;
  }
  expect(await waiting(200_000)).toBe(await waiting(20_000));
});
