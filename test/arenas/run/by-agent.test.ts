import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { map, mergeMap } from 'rxjs';
import { expect, test } from 'vitest';
import { check, run } from '../../../arenas/node/index.js';
import { defineAgent } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';

const truth = ({ id, departure, value }) => ({ trader: id, departure, value });

test("each agent's statuses and sides agree with the outcomes file, which has the last claims", async () => {
  const out = folderWith();
  const outcomes = join(out, 'outcomes.csv');
  const { agents } = await run({
    size: 25,
    mechanism: 'chain-ewma',
    agents: ['last-minute', 'shade:margin=0.01'],
    outcomes,
    out,
  });
  const [header, ...lines] = readFileSync(outcomes, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header.slice(9, -2)).toEqual(['utility', 'claimed_arrival', 'claimed_departure', 'claimed_value']);
  const rows = lines.map((cells) =>
    Object.fromEntries(cells.map((cell, at) => [header[at], isNaN(cell) ? cell : +cell])),
  );
  for (const { agent, statuses, buyerUtility } of agents) {
    const own = rows.filter((row) => row.agent === agent);
    for (const [status, count] of Object.entries(statuses))
      expect(own.filter((row) => row.status === status)).toHaveLength(count);
    expect(own.reduce((sum, row) => sum + (row.side === 'buyer' ? row.utility : 0), 0)).toBeCloseTo(
      buyerUtility,
      9,
    );
  }
  for (const row of rows) {
    if (row.agent === 'last-minute')
      expect(row).toMatchObject({ claimed_arrival: row.departure, claimed_value: row.value });
    else expect(Math.abs(row.claimed_value / row.value - 1)).toBeCloseTo(0.01, 12);
  }
  expect(readFileSync(join(out, 'stays.svg'), 'utf8')).toContain(`${rows[0].id}: ${rows[0].agent}`);
});

test.each([
  (market) => market.arrivals$.pipe(map(truth)),
  ({ arrivals$ }) => arrivals$.pipe(map(truth)),
  (market) => market.rules.patience,
])('a create without its second arrow is told so: %s', async (create) => {
  await expect(run({ size: 5, agents: [defineAgent({ name: 'short', create })] })).rejects.toThrow(
    'lacks its second arrow',
  );
});

test('an agent that needs an open market is checked there alone', async () => {
  const create = () => (market) =>
    market.arrivals$.pipe(mergeMap((trader) => [truth(trader), truth(trader)]));
  const passes = async (needs) =>
    (await check({ agents: [defineAgent({ name: 'reviser', needs, create })], trials: 20 })).passed;
  expect([await passes(undefined), await passes('open')]).toEqual([false, true]);
});

test('a module given in place of its agent is named as one', async () => {
  const module = { default: { kind: 'agent', name: 'wrapped' } };
  await expect(run({ agents: [module] })).rejects.toThrow('pass its .default, or its path');
});
