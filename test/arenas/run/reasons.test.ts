import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { run } from '../../../arenas/node/index.js';
import { folderWith } from '../../e2e/cli.js';
import { buyer, seller } from '../../engine/markets.js';

/** Each trader's row of the outcomes file. The events file must say the same. */
async function rowsOf(options) {
  const [outcomes, events] = ['outcomes.csv', 'events.jsonl'].map((name) => join(folderWith(), name));
  const recorded = await run({ ...options, outcomes, events });
  expect(recorded).toEqual(await run(options));
  const rows = Object.fromEntries(
    parse(readFileSync(outcomes), { columns: true }).map((row) => [row.id, row]),
  );
  for (const line of readFileSync(events, 'utf8').trim().split('\n')) {
    const { type, trader, reason = '', needed = '' } = JSON.parse(line);
    if (type === 'outcome') expect(rows[trader]).toMatchObject({ reason, needed: String(needed) });
  }
  return rows;
}

test.each([2, 3])('a bid below the posted price is told so, among %i traders', async (size) => {
  const traders = [seller('s1', 1, 3, 90), buyer('b1', 1, 3, 95), buyer('b2', 1, 3, 110)].slice(0, size);
  const { b1 } = await rowsOf({
    traders,
    mechanism: 'dealer-queue',
    prior: { typical: 100, min: 80, max: 120 },
  });
  expect(b1).toMatchObject({
    reason: 'Its order was priced out in period 1: its bid of 95 was below the posted price of 100.',
    needed: '100',
  });
});

const crowd = { size: 50, agents: ['truthful', 'shade'] };

test('a seller who waited in vain is told who was ahead, and what the dealer lacked', async () => {
  const { s32, s42 } = await rowsOf({ ...crowd, mechanism: 'dealer-queue' });
  expect(s32).toMatchObject({ status: 'traded', period: '14', reason: '', needed: '' });
  expect(s42.reason).toContain(
    'in period 14, s32 was ahead of it in the queue, no bid was left, and the dealer had too little cash',
  );
  expect(s42.needed).toBe('');
});

test('Chain names trade reduction, and the period that set an admission price', async () => {
  const { s32, s36, b26, ...others } = await rowsOf({ ...crowd, mechanism: 'chain-mcafee' });
  expect(s36.reason).toContain(
    "its own ask of 99.1787 became the sellers' price, and trade reduction left it out",
  );
  expect([s32.price, s36.needed]).toEqual([s36.claimed_value, s32.claimed_value]);
  expect(b26.reason).toMatch(
    /^Its order was refused in period 6: .* period 5, which set its admission price at 111.064/,
  );
  const setter = Object.values(others).find((row) => row.claimed_value === b26.needed);
  expect(setter).toMatchObject({ side: 'buyer', claimed_arrival: expect.toSatisfy((period) => period <= 5) });
});
