import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { agentSource } from '../arenas/plugins/sources.js';
import { folderWith, root } from './cli.js';
import { commandJson, commandLine } from './in-process.js';
import { FILES } from './config-helpers.js';

describe('an earlier result', () => {
  const COMMAND = 'run --traders market.csv --decimal comma --mechanism greedy --agent ./mine.ts';
  async function saved(command = COMMAND) {
    const folder = folderWith({ ...FILES, 'out/.keep': '' });
    const result = await commandJson(command, { cwd: folder });
    writeFileSync(join(folder, 'out/result.json'), JSON.stringify(result));
    return { folder, result };
  }

  test('names each file that has changed, and takes the new file as it is', async () => {
    const { folder } = await saved();
    writeFileSync(join(folder, '_cut.ts'), 'export const cut = 0.98;');
    appendFileSync(join(folder, 'market.csv'), 'e;b;1;5;2,000\n');
    const { notices, ...again } = await commandJson('run --config out', { cwd: folder });
    expect(notices[0]).toMatchObject({
      code: 'file-changed',
      message: expect.stringContaining('./mine.ts and market.csv'),
    });
    expect({ ...again, notices: notices.slice(1) }).toEqual(await commandJson(COMMAND, { cwd: folder }));
  });

  test('says so if an edit to it, or a new default, is not what ran', async () => {
    const { folder, result } = await saved();
    result.config.agents[0].params.margin = 0.3;
    result.config.market.patience = 9;
    writeFileSync(join(folder, 'edited.json'), JSON.stringify(result));
    expect((await commandJson('run --config edited.json', { cwd: folder })).notices[0]).toMatchObject({
      code: 'settings-differ',
      message: expect.stringContaining('margin of mine is 0, not 0.3; patience of the market is 2, not 9'),
    });
  });

  test("keeps one agent's latency when a flag gives another's", async () => {
    const { folder } = await saved('run --size 5 --agent delay --agent shade --latency shade=2');
    const latencies = async (flags) =>
      (await commandJson(`run --config out ${flags}`, { cwd: folder })).config.agents.map(
        ({ latency }) => latency,
      );
    expect(await latencies('--latency delay=1')).toEqual([1, 2]);
    expect(await latencies('--agent truthful')).toEqual([undefined]);
  });

  test('is not overwritten by an output', async () => {
    expect(
      await commandLine('run --config out --events out/result.json', { cwd: (await saved()).folder }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is the configuration file'),
    });
  });

  test('finds its files from another folder, though that has some of the same names', async () => {
    const { folder, result } = await saved();
    for (const name of ['mine.ts', 'market.csv']) writeFileSync(join(folder, 'class', name), '');
    const again = await commandJson('run --config ../out/result.json', { cwd: join(folder, 'class') });
    expect(again).toMatchObject({ surplus: result.surplus, agents: result.agents, notices: result.notices });
  });

  test('gives way to flags, and to a trader file in place of the generator', async () => {
    const { folder } = await saved('run --size 10 --mechanism greedy');
    expect(await commandJson('run --config out --seed 2', { cwd: folder })).toEqual(
      await commandJson('run --size 10 --mechanism greedy --seed 2', { cwd: folder }),
    );
    const file = '--traders market.csv --decimal comma';
    expect(await commandJson(`run --config out ${file}`, { cwd: folder })).toEqual(
      await commandJson(`run --mechanism greedy ${file}`, { cwd: folder }),
    );
  });

  test("is refused by another command, which names the result's own", async () => {
    expect(await commandLine('audit --config out', { cwd: (await saved()).folder })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('this is for "run"'),
    });
  });
});

describe('a file that a person wrote', () => {
  const TEXT = `\uFEFF{\r
    // The class of this year.\r
    "$schema": "./node_modules/chainmarket/dist/config.schema.json",\r
    "agents": ["../mine.ts:margin=0.02", "shade",], /* two */\r
    "traders": "../market.csv", "decimal": "comma", "mechanism": "posted-queue:rule=../rule.ts",\r
  }`;

  test.each(['utf8', 'utf16le'])('works in %s, with paths from its own folder', async (encoding) => {
    const folder = folderWith({ ...FILES, 'set-ups/one.json': Buffer.from(TEXT, encoding) });
    const flags = '--agent ./mine.ts:margin=0.02 --agent shade --traders ./market.csv --decimal comma';
    expect(await commandJson('run --config set-ups/one.json', { cwd: folder })).toEqual(
      await commandJson(`run ${flags} --mechanism posted-queue:rule=./rule.ts`, { cwd: folder }),
    );
  });

  test.each([
    ['{\n"seed": 2,\n"agent": ["zip"]}', 'c.json, line 3: There is no option "agent". Did you mean agents?'],
    ['{\n"size": "20"}', 'c.json, line 2: size must be a number, not "20".'],
    ['{"seed": 1,\n"seed": 2}', 'c.json, line 2: "seed" is given twice.'],
    ['{\n"seed": 1\n"size": 2}', 'c.json, line 3: comma expected.'],
    ['[]', 'must be one object'],
    [
      '{"format": 1, "command": "run", "config": {}}',
      'c.json: Part of the config of this run result is missing.',
    ],
  ])('%j is refused with its cause', async (text, message) => {
    expect(await commandLine('run --config c.json', { cwd: folderWith({ 'c.json': text }) })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('a folder with the name of a built-in plugin', () => {
  test('does not replace the mechanism or the scenario of a configuration file beside it', async () => {
    const folder = folderWith({
      'study/c.json': '{ "mechanism": "greedy", "scenario": "paper", "size": 10 }',
      'study/greedy/mine.ts': agentSource(),
      'study/paper/draft.txt': '',
    });
    expect(await commandJson('run --config study/c.json', { cwd: folder })).toEqual(
      await commandJson('run --mechanism greedy --scenario paper --size 10', { cwd: folder }),
    );
  });

  test('can be the output of a check of that plugin, and stands for any plugins that it holds', async () => {
    const folder = folderWith({ 'paper/mine.ts': agentSource() });
    const { results } = await commandJson('check greedy mcafee paper --out greedy --trials 2 --workers 0', {
      cwd: folder,
    });
    expect(results.map(({ source }) => source)).toEqual(['greedy', 'chain-mcafee', 'paper/mine.ts']);
  });
});

test('the JSON Schema has the options of each command, with their bounds', () => {
  const { definitions } = JSON.parse(readFileSync(join(root, 'dist/config.schema.json'), 'utf8'));
  expect(definitions.tournament).toMatchObject({
    additionalProperties: false,
    properties: {
      trials: { type: 'integer', minimum: 1, default: 20, description: expect.stringContaining('markets') },
      agents: { type: 'array', items: { type: 'string' } },
    },
  });
  expect(definitions.audit.properties).not.toHaveProperty('onProgress');
});
