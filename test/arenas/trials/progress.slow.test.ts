import { expect, test } from 'vitest';
import { tournament } from '../../../arenas/node/index.js';
import { bin, folderWith } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';
import { finish } from './processes.js';

test('a bar with the time left goes to standard error, and only if that is a terminal', async () => {
  const folder = folderWith({
    'terminal.cjs': 'Object.assign(process.stderr, { isTTY: true, columns: 100 });',
    'slow.ts': agentSource({ create: 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);' }),
  });
  const command = 'tournament --size 10 --trials 8 --agent ./slow.ts --workers 1 --json';
  const [piped, shown] = await Promise.all([
    finish(command, folder),
    finish(command, folder, { program: ['--require', './terminal.cjs', bin] }),
  ]);
  expect(shown.stderr).toMatch(/█+░+ [1-7]\/8, \d+ (s|min) left {2}chain-mcafee, standings/);
  expect(piped).toEqual({ status: 0, stdout: shown.stdout, stderr: '' });
});

test('onProgress counts up to the total, from what the journal holds', async () => {
  const options = { size: 10, trials: 5, agents: ['truthful'], out: folderWith() };
  const [fresh, resumed] = [[], []];
  await tournament({ ...options, onProgress: ({ done, total }) => fresh.push(`${done}/${total}`) });
  await tournament({ ...options, onProgress: ({ done, total }) => resumed.push(`${done}/${total}`) });
  expect([fresh[0], fresh.at(-1)]).toEqual(['0/5', '5/5']);
  expect(resumed).toEqual(['5/5']);
});
