import { expect, test } from 'vitest';
import { optionsOf, run, tournament } from '../../../arenas/node/index.js';
import { summarizeRun } from '../../../arenas/run/summary.js';
import { generateTraders } from '../../../engine/index.js';
import { folderWith } from '../../e2e/cli.js';
import { commandJson } from '../../e2e/in-process.js';
import { withSummary } from './helpers.js';

test.each(['posted-queue', 'greedy', 'continuous'])(
  'under %s, the truth a period late earns what delay does',
  async (mechanism) => {
    // `delay` would send a trader with a stay of one period on time.
    const traders = generateTraders({ size: 100 }).filter(({ arrival, departure }) => departure > arrival);
    const late = await run({ mechanism, traders, latency: { truthful: 1 } });
    const { surplus, trades } = await run({ mechanism, traders, agents: ['delay'] });
    expect(late).toMatchObject({ surplus, trades, notices: [] });
  },
);

test('a run says who was late, blames nobody for lost orders, and can be run again', async () => {
  const options = { mechanism: 'continuous', agents: ['truthful', 'truthful'], size: 200 };
  const result = await run({ ...options, latency: { 'truthful#2': 3 } });
  expect(result.config.agents.map(({ latency }) => latency)).toEqual([undefined, 3]);
  expect(result.agents[1]).toMatchObject({ faults: 0, statuses: { 'no-order': 0 } });
  expect(result.notices.map(({ code }) => code)).toEqual(['orders-too-late']);
  expect(JSON.stringify(summarizeRun(result))).toContain('truthful#2 (3 periods late)');
  expect(await run(optionsOf(result))).toEqual(result);
  expect(await run({ ...options, latency: { truthful: 0 } })).toEqual(await run(options));
});

test.each([{ headToHead: true }, { solo: true }])('only the named entrant is late, with %o', async (mode) => {
  // No stay is as long as the latency, so none of the late entrant's orders comes in time.
  const options = {
    mechanisms: ['greedy'],
    agents: ['shade', 'truthful', 'shade'],
    size: 60,
    trials: 2,
    ...mode,
  };
  const { result, summary } = await withSummary({ ...options, latency: { 'shade#2': 7 } });
  const [{ standings, headToHead }] = result.results;
  expect(standings.map(({ mean }) => mean > 0)).toEqual([true, true, false]);
  expect(standings[2]).toMatchObject({ agent: 'shade#2', latency: 7, faults: 0 });
  if (headToHead) expect(headToHead.matrix.map((row) => row.some(Boolean))).toEqual([true, false, true]);
  const { table } = summary.sections[0];
  expect([table.columns[2].title, ...table.rows.map((row) => row[2])]).toEqual(['latency', 0, 0, 7]);
  expect(await tournament(optionsOf(result))).toEqual(result);
});

test('a wrong label gets the nearest one', async () => {
  await expect(run({ agents: ['zic:activity=0.5', 'gd'], latency: { zic: 1 } })).rejects.toThrow(
    'Did you mean zic:activity=0.5?',
  );
});

test('the flag takes a label with parameters, and workers give the same result', async () => {
  const flags =
    '--agent shade:margin=0.01 --agent truthful --latency shade:margin=0.01=2 --size 40 --trials 2';
  const result = await commandJson(`tournament --mechanism continuous ${flags} --workers 1`, {
    cwd: folderWith(),
  });
  expect(result.config.agents[0].latency).toBe(2);
  expect((await tournament(optionsOf(result))).results).toEqual(result.results);
});
