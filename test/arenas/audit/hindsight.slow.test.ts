import { describe, expect, test } from 'vitest';
import { configure, mechanisms } from '../../../engine/index.js';
import { stateless } from '../../../sdk/index.js';
import { hindsightOf, NO_QUORUM, searchesOf } from './helpers.js';

/** A built-in mechanism whose auction is changed. */
const altered = (name, change) => ({
  ...mechanisms[name],
  create: (context) => change(mechanisms[name].create(context)),
});
const unforkable = (auction) => (period) => auction(period);

describe("a user's mechanism", () => {
  const market = { size: 15, interarrival: 0.3, patience: 2, spread: 0.9 };

  test('gets the same verdict without forks, or with forks that share their state', async () => {
    const forked = await hindsightOf({ mechanism: 'chain-mcafee:variant=lenient', ...market });
    expect(forked.profitable).toBeGreaterThan(0);
    for (const [replay, change] of [
      ['unforkable', unforkable],
      ['faulty-fork', stateless],
    ]) {
      const mechanism = configure(altered('chain-mcafee', change), { variant: 'lenient' });
      expect(await hindsightOf({ mechanism, ...market })).toEqual({ ...forked, replay });
    }
  });

  test('without forks, is sampled near the start of a long market, and the result says so', async () => {
    const mechanism = altered('greedy', unforkable);
    const { hindsight, notices } = await searchesOf({ mechanism, size: 110, patience: 0, interarrival: 0.5 });
    expect(notices).toMatchObject([{ code: 'early-sample' }]);
    expect(hindsight).toMatchObject({ population: 220, amongFirst: 200, replay: 'unforkable' });
    expect(hindsight.profitable).toBeGreaterThan(10);
  });

  test('is refused if it decides one market in two ways', async () => {
    let markets = 0;
    const fickle = altered('greedy', (auction) =>
      markets++ % 3 ? unforkable(auction) : () => ({ matches: [] }),
    );
    await expect(hindsightOf({ mechanism: fickle, traders: NO_QUORUM })).rejects.toThrow(
      /same market in two ways/,
    );
  });
});

test('a crowded period is searched in part, and the result says so', async () => {
  const { hindsight, notices } = await searchesOf({
    mechanism: 'posted-queue',
    size: 260,
    interarrival: 1e-4,
    patience: 0,
    sample: 1,
  });
  expect(hindsight).toMatchObject({ traders: 1, cutShort: 1 });
  expect(notices.map(({ code }) => code)).toContain('search-cut-short');
});
