import { expect, test } from 'vitest';
import { COMMANDS } from '../../arenas/node/cli/command-line.js';
import { syntaxOf } from '../../arenas/node/cli/flags.js';
import { run } from '../../arenas/node/index.js';
import { folderWith } from './cli.js';
import { commandLine } from './in-process.js';

test('each command is listed under its own name', async () => {
  for (const [name, load] of Object.entries(COMMANDS)) expect((await load()).command).toBe(name);
});

test("a table gives a flag's type, and the default in its help", async () => {
  const { stdout } = await commandLine('run --size 7 --agent shade --agent zic --latency zic=2 --json');
  expect(JSON.parse(stdout).config).toMatchObject({
    market: { size: 7 },
    agents: [{ label: 'shade' }, { label: 'zic', latency: 2 }],
  });
  const help = (await commandLine('sweep --help')).stdout.replace(/\s+/g, ' ');
  expect(help).toContain('--trials <n> markets for each point (default: 20)');
  expect(help).toContain('; repeatable (default: chain-mcafee, chain-ewma, posted-queue, greedy)');
});

test.each([
  ['run --size many', "option '--size <n>' argument 'many' is invalid. Give a number."],
  ['run --size -1', 'size must be at least 0, not -1.'],
  ['run --mechanism greedy --mechanism greedy', 'This command takes only one.'],
  ['run --agent --help', '"--help"'],
  ['audit --fail-on any', 'Give average, hindsight, shill or pair.'],
  ['tournamnet', 'Did you mean tournament?'],
])('%s is refused', async (args, message) => {
  expect(await commandLine(args)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test.each(Object.keys(COMMANDS))('each flag of %s refuses an empty string, by its name', async (name) => {
  const cwd = folderWith();
  for (const { flag } of syntaxOf(await COMMANDS[name]()).flags.filter(({ flag }) => /[<[]/.test(flag))) {
    const args = flag.startsWith('-') ? [flag.split(' ')[0], ''] : [''];
    const { status, stderr } = await commandLine([name, ...args], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining(flag)]);
    expect(stderr).toMatch(/(?:an empty string|argument '' is invalid)\. Give /);
  }
});

test('the library refuses an empty path in plain words', () =>
  expect(run({ cache: '' })).rejects.toThrow(/^cache must not be empty\.$/));

test('a call in this process has its own folder and streams', async () => {
  const cwd = folderWith({ 'small.json': '{ "size": 3, "seed": 1 }' });
  const { status, stdout } = await commandLine('serve --config small.json', {
    cwd,
    input: '{"type":"reset"}\n',
  });
  expect(status).toBe(0);
  expect(JSON.parse(stdout).type).toBe('reset');
});
