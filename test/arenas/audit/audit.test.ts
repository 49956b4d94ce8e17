import { appendFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { audit } from '../../../arenas/node/index.js';
import { summarizeAudit } from '../../../arenas/audit/summary/summary.js';
import { renderSummary } from '../../../arenas/node/cli/terminal.js';
import { InputError } from '../../../engine/index.js';
import { folderWith } from '../../e2e/cli.js';
import { buyer, NO_QUORUM, seller } from './helpers.js';

/** Audits, and checks that the result is plain JSON and its text has no hole in it. */
async function audited(options) {
  const result = await audit({ trials: 2, ...options });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  const text = renderSummary(summarizeAudit(result), result.notices).replace(/\s+/g, ' ');
  expect(text).not.toMatch(/NaN|undefined|Infinity|null/);
  return { ...result, text };
}

describe('odd markets', () => {
  test.each([{ traders: [] }, { size: 0 }, { search: 2, size: 0 }])('no traders: %o', async (market) => {
    const { average, hindsight } = await audited(market);
    expect(average[0]).toMatchObject({ gain: null, low: null, high: null, pays: false });
    expect(hindsight).toMatchObject({ traders: 0, reports: 0, profitable: 0, maxGain: 0, examples: [] });
  });

  test('an optimum of 0', async () => {
    const { average, hindsight, text } = await audited({
      traders: [buyer('A', 1, 2, 0), seller('X', 1, 2, 0)],
    });
    expect(average.every(({ gain, pays }) => gain === null && !pays)).toBe(true);
    expect(hindsight.reports).toBeGreaterThan(0);
    expect(text).toContain('optimum is 0');
  });

  test('one trial', async () => {
    const { average, text } = await audited({ mechanism: 'greedy', traders: NO_QUORUM, trials: 1 });
    expect(average.every(({ gain, low, pays }) => gain !== null && low === null && !pays)).toBe(true);
    expect(text).toContain('raise --trials');
  });

  test('no patience', async () => {
    const { hindsight } = await audited({ size: 20, interarrival: 0.1, patience: 0, agents: ['shade'] });
    expect(hindsight).toMatchObject({ traders: 40, profitable: 0 });
    expect(hindsight.trades).toBeGreaterThan(0);
  });

  test('periods from 1,700,000,000', async () => {
    const late = (period) => period + 1_700_000_000;
    const traders = NO_QUORUM.map((one) => ({
      ...one,
      arrival: late(one.arrival),
      departure: late(one.departure),
    }));
    const { hindsight } = await audited({ traders });
    expect(hindsight.findings[0]).toMatchObject({ gain: 5, claim: { arrival: late(2) } });
    expect(hindsight.examples[0].claim.arrival).toBe(2);
  });

  test('the largest values', async () => {
    const { hindsight } = await audited({
      mechanism: 'greedy',
      traders: [buyer('A', 1, 1, 1e280), seller('X', 1, 1, 0)],
    });
    expect(hindsight.maxGain).toBe(5e279);
  });

  test('an open mechanism, with an agent that revises its orders', async () => {
    const { average, text } = await audited({
      mechanism: 'open-outcry',
      agents: ['zip'],
      size: 10,
      patience: 2,
    });
    expect(average[0].gain).not.toBe(0);
    expect(text).toContain('could have gained');
  });
});

test('a clean verdict counts the reports, and never says truthful', async () => {
  const { hindsight, text } = await audited({ mechanism: 'posted-queue', search: 5 });
  expect(text).toContain(`none found in ${hindsight.reports.toLocaleString('en-US')} reports`);
  expect(text).not.toMatch(/truthful/i);
});

test('the order of rows and of agents changes nothing', async () => {
  const result = await audited({ traders: NO_QUORUM, agents: ['shade', 'random-lie'] });
  expect(await audited({ traders: NO_QUORUM.toReversed(), agents: ['random-lie', 'shade'] })).toEqual(result);
});

test('the report has the gains against zero, and two timelines for each example', async () => {
  const result = await audited({ traders: NO_QUORUM, examples: 1 });
  const charts = summarizeAudit(result).sections.flatMap((section) => section.charts ?? []);
  const [gains, truthful, lying] = [charts[0], ...charts.slice(-2)];
  expect(gains).toMatchObject({ type: 'intervals', reference: 0, rows: { length: 7 } });
  expect(truthful).toMatchObject({ type: 'timeline', matches: [] });
  expect(lying.matches).toMatchObject([{ buyer: 'A', buyerPrice: 5 }]);
  expect(lying.stays.filter(({ highlight }) => highlight)).toMatchObject([
    { id: 'A', claim: { arrival: 2 } },
  ]);
});

test('intervals that one ruinous lie would hide get a closer view', async () => {
  const agents = ['shade', 'overstay', 'delay'];
  const result = await audited({ agents, size: 500, share: 0.2, trials: 8, sample: 1, examples: 0 });
  const [whole, closer] = summarizeAudit(result).sections[1].charts;
  expect(whole.rows).toHaveLength(3);
  expect(closer.rows.map(({ label }) => label).sort()).toEqual(['delay', 'shade']);
});

describe('a folder that holds an earlier audit', () => {
  const traders = [buyer('A', 1, 1, 10), seller('X', 1, 1, 2)];
  const saved = async () => {
    const out = folderWith({});
    await audit({ mechanism: 'greedy', traders, trials: 1, out });
    return out;
  };

  test('loses its examples, but for one that was edited', async () => {
    const out = await saved();
    appendFileSync(join(out, 'example-2-lying.csv'), 'B,buyer,1,1,3\n');
    rmSync(join(out, 'journal.jsonl'));
    await audit({ mechanism: 'posted-queue', traders, trials: 1, out });
    const left = readdirSync(out).filter((name) => name.startsWith('example'));
    expect(left.sort()).toEqual(['example-2-lying.csv', 'example-2-truthful.csv', 'example-2.sh']);
  });

  test('is refused if one of its examples is the trader file', async () => {
    const out = await saved();
    await expect(audit({ traders: join(out, 'example-2-lying.csv'), out })).rejects.toThrow(
      /would overwrite/,
    );
  });
});

test.each([
  [{ search: 5, traders: NO_QUORUM }, /Leave one of them out/],
  [{ search: 0 }, /search must be at least 1/],
  [{ search: 2, interarrival: 1e12 }, /would last/],
  [{ share: 0 }, /share must be above 0/],
  [{ sample: 1.5 }, /sample must be a whole number/],
  [{ agents: [] }, /at least one agent/],
])('%o is refused', async (options, message) => {
  const error = await audit(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
