import { describe, expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { configure, generateTraders, mechanisms, simulate } from '../../../engine/index.js';
import { hindsightOf } from './helpers.js';
import { queue, strictMcafee } from './planted.js';

const SEARCH = { search: 40, examples: 1 };

describe.each([
  {
    name: 'strict Chain',
    make: strictMcafee,
    builtIn: configure(mechanisms['chain-mcafee'], { variant: 'strict' }),
    faults: ['no-admission', 'short-window', 'losers-stay', 'own-bid'],
  },
  {
    name: 'the posted queue',
    make: queue,
    builtIn: configure(mechanisms['posted-queue'], { smoothing: 0.5 }),
    faults: ['live-book', 'latest-first'],
  },
])('faults planted in $name', ({ make, builtIn, faults }) => {
  test('without one, it trades as the built-in mechanism does', () => {
    const traders = generateTraders({ size: 300, interarrival: 0.04, patience: 2 });
    const [planted, real] = [make(), builtIn].map((mechanism) =>
      simulate({ traders, mechanism, agents: [truthful] }).outcomes.map(({ status, period, price }) => [
        status,
        period,
        price?.toFixed(8),
      ]),
    );
    expect(real.filter(([status]) => status === 'traded').length).toBeGreaterThan(50);
    expect(planted).toEqual(real);
  });

  test('without one, the search finds nothing', async () => {
    const hindsight = await hindsightOf({ mechanism: make(), ...SEARCH });
    expect(hindsight).toMatchObject({ profitable: 0, maxGain: 0, examples: [], replay: 'forked' });
    expect(hindsight.trades).toBeGreaterThan(5);
  });

  test.each(faults)('the same search catches %s', async (fault) => {
    const hindsight = await hindsightOf({ mechanism: make(fault), ...SEARCH });
    expect(hindsight.profitable).toBeGreaterThan(0);
    expect(hindsight.examples[0].gain).toBeGreaterThan(0);
  });
});

test.each([
  'chain-mcafee:variant=strict',
  'chain-ewma:variant=strict',
  'posted-queue',
  'posted-queue:rule=recency',
])('no lie pays under %s', async (mechanism) => {
  const hindsight = await hindsightOf({ mechanism, ...SEARCH });
  expect(hindsight.reports).toBeGreaterThan(30_000);
  expect(hindsight.findings).toEqual([]);
});
