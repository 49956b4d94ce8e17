import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { configure, generateTraders, mechanisms, simulate } from '../../../engine/index.js';
import { searchesOf } from './helpers.js';
import { FAULTS, leaky, queue, QUEUE, strictMcafee } from './planted.js';

const MARKETS = 40;
/** Each needs a claim, a book, a history or a draw beyond those that the search meets. */
const SLIP_THROUGH = [
  'bids of 333.31 to 333.32',
  'from 500 orders',
  'after 5,000 periods',
  'stays of 50 periods',
  'one draw in 10,000',
];

/** The shorter searches to try first, for faults that need one of the larger markets. */
const FIRST = {
  'Crowded books': [3, 18],
  'Long histories': [6, 21],
  Lotteries: [9],
  'Long stays and large sums': [15],
};

async function finds(mechanism, search) {
  const { hindsight, targeted } = await searchesOf({ mechanism, search });
  return hindsight.profitable + (targeted?.profitable ?? 0) > 0;
}

describe.each(Object.entries(FAULTS))('%s', (kind, faults) => {
  test.each(Object.keys(faults))('%s', async (name) => {
    const slips = SLIP_THROUGH.includes(name);
    // A search holds every shorter one, so a short one that finds the fault settles it.
    let caught = false;
    for (const search of slips ? [MARKETS] : [...(FIRST[kind] ?? [2, 10]), MARKETS])
      caught ||= await finds(faults[name], search);
    expect(caught).toBe(!slips);
  });

  test('the manual gives the share that is caught', () => {
    const names = Object.keys(faults);
    const caught = names.filter((name) => !SLIP_THROUGH.includes(name));
    const manual = readFileSync(new URL('../../../docs/audit.md', import.meta.url), 'utf8');
    expect(manual).toMatch(new RegExp(`\\| ${kind} +\\| +${caught.length} of ${names.length} \\|`));
  });
});

describe.each([
  ['strict Chain', strictMcafee, configure(mechanisms['chain-mcafee'], { variant: 'strict' })],
  ['the posted queue', queue, configure(mechanisms['posted-queue'], { smoothing: 0.5 })],
])('the plain version of %s', (_name, make, builtIn) => {
  test('trades as the built-in mechanism does', () => {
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

  test('is clean without a fault', async () => {
    expect(await finds(make(), 15)).toBe(false);
  });
});

test.each([
  ['strict McAfee', 'chain-mcafee:variant=strict'],
  ['the posted queue', leaky(QUEUE, () => false)],
  ['the posted queue on recency', 'posted-queue:rule=recency'],
])('no lie pays under %s', async (_name, mechanism) => {
  const { hindsight, targeted, notices } = await searchesOf({ mechanism, search: 20 });
  expect(hindsight.reports).toBeGreaterThan(30_000);
  expect([...hindsight.findings, ...targeted.findings, ...notices]).toEqual([]);
});
