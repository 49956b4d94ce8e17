import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { check } from '../../../arenas/node/index.js';
import { matchingRules } from '../../../engine/mechanisms/index.js';
import { defineMechanism } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';
import { commandJson, commandLine } from '../../e2e/in-process.js';
import { agent, failed, failing, rule } from './check-helpers.js';

test('takes built-in names, flags and parameters', async () => {
  const args =
    'check mcafee recency:decay=0.2 --agent shade:margin=0.5 --mechanism greedy --trials 2 --workers 0';
  expect((await commandJson(args)).results.map(({ plugin, kind }) => [plugin, kind])).toEqual([
    ['chain-mcafee', 'matching-rule'],
    ['posted-queue:decay=0.2,rule=recency', 'price-rule'],
    ['shade:margin=0.5', 'agent'],
    ['greedy', 'mechanism'],
  ]);
});

test('takes plugin objects', async () => {
  const { results } = await check({ plugins: [truthful, matchingRules.mcafee], trials: 2 });
  expect(results).toMatchObject([
    { kind: 'agent', source: null, passed: true },
    { kind: 'matching-rule', source: null, passed: true },
  ]);
});

/** Saves the rows that a check printed, and gives the command that it printed for them. */
function replayOf(stdout, folder) {
  const [, rows, command] = /(id,side,[^]*?)\n\s*To replay.*\n\s*chainmarket (.*)/.exec(stdout);
  writeFileSync(join(folder, 'failure.csv'), rows);
  return command;
}

test("catches state in a file's variables, even if it is written only once", async () => {
  const [counter, cache] = await failing('./counter.ts ./cache.ts --workers 0', {
    'counter.ts': agent('t.value + seen++', 'let seen = 0;'),
    'cache.ts': agent('(first ??= t.value)', 'let first;'),
  });
  expect(failed(counter)[0]).toMatchObject({
    name: 'no-carried-state',
    failure: { input: { traders: [{}] } },
  });
  expect(failed(cache).map(({ name }) => name)).toEqual(['no-carried-state']);
});

test("holds a file's rule to its contract", async () => {
  const [result] = await failing('--mechanism ./rule.ts --workers 0', { 'rule.ts': rule('buyer.value') });
  expect(failed(result)).toMatchObject([
    { name: 'critical-prices', failure: { input: { bids: [{}], asks: [{}] } } },
  ]);
});

test('the printed rows and command replay a failure, and the fixed plugin can use the same --out', async () => {
  const folder = folderWith({ 'agent.ts': agent('t.value > 6 ? t.none.field : 1') });
  const { status, stdout } = await commandLine('check ./agent.ts --trials 20 --out out', { cwd: folder });
  expect(status).toBe(1);
  expect(stdout).toContain('at ./agent.ts:7:');
  expect(existsSync(join(folder, 'out/report.html'))).toBe(true);

  expect(await commandLine(replayOf(stdout, folder), { cwd: folder })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("reading 'field'"),
  });

  writeFileSync(join(folder, 'agent.ts'), agent('t.value'));
  expect(
    (await commandLine('check ./agent.ts --trials 5 --out out --workers 0', { cwd: folder })).status,
  ).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'out/result.json'), 'utf8')).passed).toBe(true);
});

test.each([
  ['explain && { reasons: [{ because: 1 }] }', 'reasons must be'],
  ['explain && book.none.field', "reading 'field'"],
  ['!explain && book.none.field', "reading 'field'"],
  ['explain && { refused: book }', '"refused": 1'],
])('the printed command replays a mechanism that returns %s', async (more, words) => {
  const cwd = folderWith({
    'own.ts': `import { defineMechanism } from 'chainmarket/sdk';
      export default defineMechanism({ name: 'own', create: ({ explain }) => ({ book }) => ({ matches: [], ...(${more}) }) });`,
  });
  const checked = await commandLine('check ./own.ts --trials 5 --workers 0', { cwd });
  const { stdout, stderr } = await commandLine(`${replayOf(checked.stdout, cwd)} --json`, { cwd });
  expect(stdout + stderr).toContain(words);
});

test("the printed command keeps an agent's cache and time limit", async () => {
  const cwd = folderWith({ 'agent.ts': agent('NaN') });
  const flags = '--cache answers --time-limit 99';
  const { stdout } = await commandLine(`check ./agent.ts --trials 2 --workers 0 ${flags}`, { cwd });
  expect(replayOf(stdout, cwd)).toContain(flags);
});

test('names the fields that a mechanism returns in vain, and lets it pass', async () => {
  const create =
    ({ explain }) =>
    ({ book }) => ({
      matches: [],
      pricedout: book,
      ...(explain && {
        reason: [],
        reasons: book.map((order) => ({ order, because: 'no', neded: 1 })),
        figures: [{ name: 'price', value: 1, isprice: true }],
      }),
    });
  const { passed, notices } = await check({
    mechanisms: [defineMechanism({ name: 'own', create }), 'greedy', 'continuous', 'dealer-queue'],
    trials: 5,
  });
  expect(passed).toBe(true);
  expect(notices.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^own returns a clearing with "pricedout" and "reason", .*pricedOut, reasons/),
    expect.stringMatching(/a reason with "neded", .*because and needed/),
    expect.stringMatching(/a figure with "isprice", .*isPrice/),
  ]);
});

test.each([
  ['no list of objects', () => ({ reasons: ['too low'], figures: { volume: 1 } })],
  [
    'without their words',
    (book) => ({ reasons: book.map((order) => ({ order, needed: 1 })), figures: [{ value: 1 }] }),
  ],
])('says when reasons or figures are %s', async (_, more) => {
  const create =
    () =>
    ({ book }) => ({ matches: [], ...more(book) });
  const { passed, notices } = await check({
    mechanisms: [defineMechanism({ name: 'own', create })],
    trials: 5,
  });
  expect([passed, ...notices.map(({ message }) => message)]).toEqual([
    true,
    'own returns reasons that nothing reads. Give a list of objects with order, because and needed.',
    'own returns figures that nothing reads. Give a list of objects with name, value and isPrice.',
  ]);
});

test.each([
  [{}, 'Name a plugin'],
  [{ plugins: ['mcafe'] }, 'Did you mean mcafee?'],
  [{ plugins: ['shade:margn=1'] }, 'Did you mean margin?'],
  [{ agents: ['greedy'] }, 'greedy is a mechanism'],
  [{ plugins: ['./no/such.ts'] }, 'There is no file'],
  [{ plugins: ['zip'], trials: 0 }, 'trials must be at least 1'],
])('refuses %o', async (options, words) => {
  await expect(check(options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(words),
  });
});
