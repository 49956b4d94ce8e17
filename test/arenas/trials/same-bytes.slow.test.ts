import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';
import { COMMANDS, finish, isRunning, linesOf, start, until, witnessSource } from './processes.js';

test.each([
  ['tournament', 'SIGKILL'],
  ['audit', 'SIGINT'],
  ['sweep', 'SIGKILL'],
  ['exploit', 'SIGKILL'],
])('%s gives the same bytes with 0, 1 and 2 workers, and when resumed after %s', async (name, signal) => {
  const folder = folderWith({ 'witness.ts': witnessSource });
  const command = COMMANDS[name];
  const played = () => linesOf(folder, 'played');
  const forget = () => rmSync(join(folder, 'played'));
  const expected = await finish(`${command} --workers 0`, folder);
  expect(expected).toMatchObject({ status: 0, stderr: '' });
  const plays = played().length;

  for (const workers of [1, 2]) {
    forget();
    expect(await finish(`${command} --workers ${workers}`, folder)).toEqual(expected);
    expect(played()).toHaveLength(plays);
    expect(new Set(played()).size).toBe(workers);
  }

  forget();
  const stopped = start(`${command} --workers 2 --time-limit 100 --out out`, folder, {
    env: { STALL: '20' },
  });
  await until(() => linesOf(folder, 'stalled').length > 0 && linesOf(folder, 'out/journal.jsonl').length > 1);
  // A terminal's Ctrl-C reaches the children too. A kill does not, and they must notice it.
  if (signal === 'SIGINT') stopped.signalGroup(signal);
  else stopped.child.kill(signal);
  expect((await stopped.ended).stdout).toBe('');
  await until(() => !played().some((pid) => isRunning(Number(pid))));

  const [, ...kept] = linesOf(folder, 'out/journal.jsonl');
  appendFileSync(join(folder, 'out/journal.jsonl'), kept[0].slice(0, 60));
  expect(await finish(`${command} --workers 1 --out out`, folder)).toEqual(expected);
  expect(readFileSync(join(folder, 'out/result.json'), 'utf8')).toBe(expected.stdout);
  const trials = linesOf(folder, 'out/journal.jsonl').map((line) => JSON.parse(line));
  expect(new Set(trials.map(({ batch, index }) => `${batch} ${index}`)).size).toBe(trials.length);
});

test('a child that is killed from outside costs nobody anything', async () => {
  const once = `if (existsSync('doomed')) { rmSync('doomed'); process.kill(process.pid, 'SIGKILL'); }`;
  const top = `import { existsSync, rmSync } from 'node:fs';`;
  const folder = folderWith({ doomed: '', 'mine.ts': agentSource({ top, create: once }) });
  const command = 'tournament --size 20 --trials 4 --agent ./mine.ts --agent shade --workers 1 --json';
  const disturbed = await finish(command, folder);
  expect(disturbed.status).toBe(0);
  expect(disturbed).toEqual(await finish(command, folder));
});

test.each([0, 1])('with %i workers, no variable of a file or global outlasts a trial', async (workers) => {
  const folder = folderWith({
    'count.ts': 'export const loads = { count: 0 };',
    'mine.ts': agentSource({
      top: `import { loads } from './count.js'; loads.count++; globalThis.loads = (globalThis.loads ?? 0) + 1; let markets = 0;`,
      create: 'console.log(++markets, loads.count, globalThis.loads);',
    }),
  });
  const command = `tournament --size 10 --trials 8 --agent ./mine.ts --workers ${workers}`;
  expect(await finish(command, folder)).toMatchObject({ status: 0, stderr: '1 1 1\n'.repeat(8) });
});

test('what a plugin prints goes to standard error', async () => {
  const folder = folderWith({
    'mine.ts': agentSource({
      top: `import { writeSync } from 'node:fs'; console.log('loading');`,
      create: `console.error('warning'); process.stdout.write('written\\n'); writeSync(1, 'direct\\n');`,
    }),
  });
  const { stdout, stderr } = await finish('tournament --size 10 --trials 2 --agent ./mine.ts --json', folder);
  expect(JSON.parse(stdout).disqualified).toEqual([]);
  expect(new Set(stderr.trim().split('\n'))).toEqual(new Set(['loading', 'warning', 'written', 'direct']));
});

test('a command that shares its trials with children gives the same bytes as alone', async () => {
  const command = 'tournament --trials 50 --json';
  const shared = await finish(command, folderWith());
  expect(shared).toEqual({ ...(await finish(`${command} --workers 0`, folderWith())), status: 0 });
});
