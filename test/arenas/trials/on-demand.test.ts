import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { unloadedHandle } from '../../../arenas/core/plugins/handle.js';
import { runBatch } from '../../../arenas/core/trials/run-batch.js';
import { PluginFiles } from '../../../arenas/node/loader/plugin-files.js';
import { OnDemand } from '../../../arenas/node/pool/on-demand.js';

/** Runs trials that each take this long by a false clock, on four cores. Gives where each ran, and the most children. */
async function play({ count, milliseconds, plugins = [], market }) {
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
  vi.spyOn(process, 'cpuUsage').mockImplementation((before) => ({
    user: 1000 * clock - (before?.user ?? 0),
    system: 0,
  }));
  onTestFinished(() => void vi.restoreAllMocks());
  let [busy, children] = [0, 0];
  const pool = {
    concurrency: 4,
    chunkMilliseconds: 100,
    async run(_job, { from, to }) {
      children = Math.max(children, ++busy);
      for (let turn = 0; turn < 3 * (to - from); turn++) await setImmediate();
      busy--;
      return { results: new Array(to - from).fill('child'), milliseconds: (to - from) * milliseconds };
    },
  };
  const executor = new OnDemand(pool, new PluginFiles());
  if (market) executor.expectMarket(market);
  executor.expectTrials(count);
  const kind = { id: 'any', run: () => ((clock += milliseconds), 'parent') };
  const places = [];
  await runBatch({ kind, setup: null, count, plugins }, (place) => places.push(place), { executor });
  return { places, children };
}

test('a short job of built-in plugins starts no child', async () => {
  expect(await play({ count: 20, milliseconds: 10 })).toEqual({
    places: new Array(20).fill('parent'),
    children: 0,
  });
});

test('a longer one has a process for each core, and the parent is one of them', async () => {
  const { places, children } = await play({ count: 100, milliseconds: 100 });
  expect(children).toBe(3);
  expect(new Set(places.slice(50))).toEqual(new Set(['parent', 'child']));
});

test('a long one is left to the children after a while', async () => {
  const { places, children } = await play({ count: 100, milliseconds: 1000 });
  expect(children).toBe(4);
  expect(new Set(places.slice(50))).toEqual(new Set(['child']));
});

test.each([
  ['a file', { plugins: [unloadedHandle('agent', './mine.ts')] }],
  ['a large market', { market: { source: 'generator', size: 100_000 } }],
])('%s never runs in the parent', async (_, options) => {
  const { places } = await play({ count: 4, milliseconds: 1, ...options });
  expect(places).toEqual(new Array(4).fill('child'));
});
