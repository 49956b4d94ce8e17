import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { folderWith, root } from './cli.js';
import { commandJson } from './in-process.js';
import { blocksOf, brokenLinks, CI, commandsOf, read } from './manual.js';

test("the README's commands are ones that CI runs, and its installs are the tutorial's", () => {
  const commandsIn = (page) =>
    blocksOf(page).flatMap(({ language, code }) => (language === 'sh' ? commandsOf(code) : []));
  const tutorial = commandsIn('docs/tutorial.md');
  const inCi = (command) =>
    tutorial.includes(command) || CI.includes(`${command}\n`) || CI.includes(`${command} --`);
  expect(commandsIn('README.md').filter((command) => !inCi(command))).toEqual([]);
});

test('the first agent of the manual, alone in a folder, plays as the built-in one that it imitates', async () => {
  const { code } = blocksOf('docs/writing-agents.md')[0];
  expect(read('docs/tutorial.md')).toContain(code);
  const folder = folderWith({ 'cautious.ts': code });
  const { results } = await commandJson(
    'tournament --agent ./cautious.ts --agent truthful --mechanism greedy --size 200 --trials 2',
    { cwd: folder },
  );
  expect(readdirSync(folder)).toEqual(['cautious.ts']);
  expect(results[0].standings.find(({ agent }) => agent === 'cautious')).toMatchObject({ faults: 0 });

  const surplusOf = async (agent) =>
    (await commandJson(`run --mechanism greedy --size 200 --agent ${agent}`, { cwd: folder })).surplus;
  expect(await surplusOf('./cautious.ts')).toBe(await surplusOf('shade:margin=0.02'));
  expect(await surplusOf('./cautious.ts:margin=0')).toBe(await surplusOf('truthful'));
});

test("the tutorial's trade in the replay is the one that the market makes", async () => {
  const agent = blocksOf('docs/tutorial.md').find(({ language }) => language === 'ts');
  const folder = folderWith({ 'cautious.ts': agent.code });
  await commandJson(
    'run --mechanism greedy --size 50 --agent ./cautious.ts --agent truthful --outcomes fates.csv',
    { cwd: folder },
  );
  const fates = parse(readFileSync(join(folder, 'fates.csv')), { columns: true, cast: true });
  const [buyer, seller] = ['b45', 's33'].map((id) => fates.find((fate) => fate.id === id));
  expect([buyer, seller]).toMatchObject([{ agent: 'cautious', period: 4 }, { price: buyer.price }]);
  const figures = [
    buyer.value,
    buyer.claimed_value,
    seller.claimed_value,
    buyer.price,
    (buyer.value + seller.claimed_value) / 2,
  ];
  expect(
    /^The page opens in period 4[^]*?\n\n/m.exec(read('docs/tutorial.md'))[0].match(/\d+\.\d+/g),
  ).toEqual(figures.map((figure) => figure.toFixed(2)));
});

test('every link in the manual leads to a file, and to a heading in it', () => {
  expect(brokenLinks(root)).toEqual([]);
});
