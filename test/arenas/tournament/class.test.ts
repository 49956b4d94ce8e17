import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { check, run, tournament } from '../../../arenas/node/index.js';
import { tiedGroups } from '../../../arenas/tournament/standings-section.js';
import { folderWith } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';
import { withSummary } from './helpers.js';
import { defineAgent } from '../../../sdk/index.js';
import { map } from 'rxjs';

const small = { size: 20, trials: 2 };
const agent = agentSource();
const HELPER = 'export const half = 0.5;';

async function enter(files) {
  const folder = folderWith(files);
  const { config, disqualified, notices } = await tournament({ ...small, agents: [folder] });
  return {
    entered: config.agents.map(({ file }) => relative(folder, file)).sort(),
    out: disqualified.map(({ file }) => relative(folder, file)),
    leftOut: notices.filter(({ code }) => code === 'left-out-of-folder').length,
  };
}

test('each subfolder is one entrant, and one without a clear agent is named', async () => {
  expect(
    await enter({
      'a/bot.ts': agent,
      'a/helper.ts': HELPER,
      'a/bot.test.ts': agent,
      'b/project/src/main.ts': agent,
      'b/project/node_modules/x/index.js': agent,
      'c/index.ts': "export { default } from './second.js';",
      'c/first.ts': agent,
      'c/second.ts': agent,
      'd/first.ts': agent,
      'd/second.ts': agent,
      'e/notes.txt': '',
      '_draft/agent.ts': agent,
      'late.ts': agent,
      'shared.ts': HELPER,
    }),
  ).toEqual({
    entered: ['a/bot.ts', 'b/project/src/main.ts', 'c/index.ts', 'late.ts'],
    out: ['d', 'e'],
    leftOut: 0,
  });
});

test("a folder of files keeps to those, and says so if a subfolder's agent is left out", async () => {
  const files = { 'a.ts': agent, 'b.ts': agent, 'lib/helper.ts': HELPER };
  expect(await enter(files)).toEqual({ entered: ['a.ts', 'b.ts'], out: [], leftOut: 0 });
  expect(await enter({ ...files, 'c.ts.txt': agent })).toMatchObject({ leftOut: 1 });
  expect(await enter({ ...files, 'old/a.ts': agent })).toEqual({
    entered: ['a.ts', 'b.ts'],
    out: [],
    leftOut: 1,
  });
});

test('plugins of one name are told apart by their files, in every table', async () => {
  const folder = folderWith({
    'class/a/agent.ts': agent,
    'class/b/agent.ts': agentSource({ value: '2 * trader.value' }),
  });
  const agents = [join(folder, 'class')];
  const out = join(folder, 'out');
  const expectBoth = (file) => {
    for (const name of ['a', 'b'])
      expect(readFileSync(join(out, file), 'utf8'), file).toContain(`class/${name}/agent.ts`);
  };
  await tournament({ ...small, agents, mechanisms: ['greedy', 'blum'], headToHead: true, out });
  ['places.csv', 'standings-1.csv', 'differences-1.csv', 'head-to-head-2.csv', 'trials.csv'].forEach(
    expectBoth,
  );
  await run({ size: 20, agents, out });
  expectBoth('agents.csv');
  await check({ agents, trials: 1, out });
  expectBoth('report.html');
});

test('the groups of tied rows hold every tie, between neighbours or not, and nothing else', () => {
  const ties = { a: 'be', b: 'acd', c: 'bd', d: 'bc', e: 'a', f: 'g', g: 'f' };
  expect(
    tiedGroups(Object.entries(ties).map(([name, others]) => ({ agent: name, tiedWith: [...others] }))),
  ).toEqual([
    [0, 1],
    [0, 4],
    [1, 2, 3],
    [5, 6],
  ]);
});

test('places go by score, and equal scores share one', async () => {
  const out = folderWith();
  const agents = ['truthful', 'shade:margin=0', 'shade:margin=1'];
  await tournament({ solo: true, size: 50, trials: 10, agents, mechanisms: ['greedy', 'open-outcry'], out });
  expect(readFileSync(join(out, 'places.csv'), 'utf8')).toBe(
    'agent,greedy,open-outcry\nshade:margin=0,1,1\ntruthful,1,1\nshade:margin=1,3,3\n',
  );
  const rows = readFileSync(join(out, 'standings-1.csv'), 'utf8').trim().split('\n');
  expect(rows.map((row) => row.split(',')[0])).toEqual(['rank', '1', '1', '3']);
});

test('an entrant keeps its name and its row of places when a namesake is disqualified', async () => {
  const bot = (breaksWhenOpen) =>
    defineAgent({
      name: 'bot',
      create: () => (market) => {
        if (breaksWhenOpen && market.rules.visibility === 'open') throw new Error('no');
        return market.arrivals$.pipe(map(({ id, departure, value }) => ({ trader: id, departure, value })));
      },
    });
  const options = { size: 20, trials: 2, mechanisms: ['greedy', 'open-outcry'] };
  const { summary } = await withSummary({ ...options, agents: [bot(true), bot(false)] });
  expect(summary.answer).toMatch(/Under open-outcry, bot#2 has a score .* Disqualified: bot\.$/);
  expect(summary.sections[0].table.rows).toEqual([
    ['bot#2', '1', '1'],
    ['bot', '1', 'out'],
  ]);
});
