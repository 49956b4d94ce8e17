import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { audit, sweep, tournament, tune } from '../../../arenas/node/index.js';
import { mismatch } from '../../../arenas/node/journal/journal-header.js';
import { folderWith } from '../../e2e/cli.js';

const SMALL = { size: 4, trials: 2 };
const GENERATOR = [
  { size: 5 },
  { interarrival: 1 },
  { volatility: 0.02 },
  { spread: 0.2 },
  { patience: 2 },
  { patienceDistribution: 'exponential' },
];
const SHARED = [...GENERATOR, { prior: { typical: 100, min: 1, max: 200 } }, { seed: 2 }, { trials: 3 }];
const MARKET = [...SHARED, { scenario: 'paper' }, { agents: ['delay'] }];
const AUDIT = { mechanism: 'greedy', agents: ['shade'], examples: 0, trials: 2 };

test.each([
  [
    'tournament',
    tournament,
    { ...SMALL, agents: ['truthful', 'shade'] },
    [
      ...MARKET,
      { latency: { shade: 1 } },
      { solo: true },
      { headToHead: true },
      { evolve: true },
      { mechanisms: ['greedy'] },
    ],
  ],
  [
    'tournament with every mode',
    tournament,
    { ...SMALL, agents: ['truthful', 'shade'], latency: { shade: 1 }, solo: true, evolve: true },
    [
      { latency: {} },
      { latency: { shade: 2 } },
      { latency: { shade: 1, truthful: 1 } },
      { field: 'delay' },
      { share: 0.5 },
      { groups: 3 },
    ],
  ],
  [
    'audit',
    audit,
    { ...AUDIT, ...SMALL },
    [
      ...MARKET,
      { also: ['shill'] },
      { share: 0.5 },
      { sample: 2 },
      { examples: 1 },
      { search: 2 },
      { mechanism: 'chain-ewma' },
    ],
  ],
  ['audit of a search', audit, { ...AUDIT, search: 2 }, [...SHARED, { search: 1 }]],
  [
    'sweep',
    sweep,
    { ...SMALL, mechanisms: ['chain-ewma'], vary: { smoothing: [0.1] } },
    [
      ...MARKET,
      { vary: { smoothing: [0.1], clearEvery: [2] } },
      { mechanisms: ['chain-ewma:variant=strict'] },
    ],
  ],
  [
    'tune',
    tune,
    { ...SMALL, mechanism: 'chain-ewma', param: 'smoothing', samples: 4 },
    [
      ...MARKET,
      { min: 0.2 },
      { max: 0.3 },
      { objective: 'net' },
      { samples: 5 },
      { tuningTrials: 1 },
      { param: 'clearEvery' },
    ],
  ],
])(
  '%s: a used folder refuses each setting that is changed or added',
  async (_name, command, given, changes) => {
    const out = folderWith();
    const contents = () =>
      ['journal.jsonl', 'result.json'].map((name) => readFileSync(join(out, name), 'utf8'));
    await command({ ...given, out });
    const before = contents();
    for (const change of changes) {
      await expect(command({ ...given, ...change, out }), JSON.stringify(change)).rejects.toThrow(
        'another configuration',
      );
    }
    expect(contents()).toEqual(before);
  },
);

test("a patience or a prior is refused even if a scenario's first market had it anyway", async () => {
  const scenario = join(import.meta.dirname, '../../fixtures/0.2.0/fair.mjs');
  const options = { scenario, agents: ['truthful'], trials: 2, out: folderWith() };
  const { market } = (await tournament(options)).config;
  for (const name of ['patience', 'prior']) {
    await expect(tournament({ ...options, [name]: market[name] })).rejects.toThrow(`${name} was not set`);
  }
});

test('a setting that an earlier release lacked must be off, and a parameter may have its default', () => {
  const origin = (more, params) => ({
    version: '0.1.0',
    files: {},
    config: { agents: [{ label: 'a', params }], ...more },
  });
  const then = origin({}, {});
  expect(mismatch(then, origin({ solo: false, field: null }, { margin: 0.1 }))).toBeUndefined();
  expect(mismatch(then, origin({ solo: true }, {}))).toContain('solo was not set and is now true');
});
