import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith } from './cli.js';
import { commandLine } from './in-process.js';

const HEADER = 'id,side,arrival,departure,value\n';
const AUDIT = 'audit --mechanism greedy --size 6 --trials 2 --agent shade --workers 0 --examples 1 --out out';

describe('the files', () => {
  it("moves a user's replay aside, replaces its own, and sends it away with its report", async () => {
    const folder = folderWith({ 'out/replay.html': 'mine', 'out/example-1-replay.html': 'mine too' });
    const read = (name) => readFileSync(join(folder, 'out', name), 'utf8');
    expect((await commandLine('run --size 3 --out out', { cwd: folder })).stdout).toContain(
      'The replay is out/replay.html',
    );
    expect(read('earlier-files/replay.html')).toBe('mine');
    expect((await commandLine('run --size 4 --out out', { cwd: folder })).stdout).not.toContain(
      'files-moved',
    );
    expect(read('result.json')).toBe((await commandLine('run --size 4 --json', { cwd: folder })).stdout);

    const replay = read('replay.html');
    expect((await commandLine(AUDIT, { cwd: folder })).stdout).toContain('out/example-1-replay.html');
    expect([read('earlier-run/replay.html'), read('earlier-run/example-1-replay.html')]).toEqual([
      replay,
      'mine too',
    ]);
    expect(existsSync(join(folder, 'out/replay.html'))).toBe(false);
    writeFileSync(join(folder, 'out/replay.html'), 'mine again');
    expect((await commandLine('list --out out', { cwd: folder })).status).toBe(0);
    expect(readdirSync(join(folder, 'out')).filter((name) => name.includes('replay'))).toEqual([
      'replay.html',
    ]);
    expect(read('earlier-audit/example-1-replay.html')).toContain('Example 1');
  });

  it.each([
    ['run --size 3 --out out --outcomes out/replay.html', 'would overwrite it'],
    ['run --out out --traders out/replay.html', 'would overwrite it'],
    ['audit --out out --workers 0 --traders out/example-2-replay.html', 'would overwrite it'],
    ['run --size 3 --out out --replay-from 900', 'the market ends in period'],
    ['run --size 3 --replay-from 2', '--out'],
  ])('refuses %s', async (command, words) => {
    const traders = `${HEADER}A,buyer,1,1,1\n`;
    const folder = folderWith({ 'out/replay.html': traders, 'out/example-2-replay.html': traders });
    expect(await commandLine(command, { cwd: folder })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
  });
});
