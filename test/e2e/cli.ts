import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const bin = join(root, 'dist/arenas/node/cli/main.js');

/** A new folder with these files in it, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'chainmarket-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command line. Arguments are an array, or a string that is split at spaces. */
export function cli(args, cwd = root) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  return spawnSync(process.execPath, [bin, ...words], { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
}

/** Runs a command that must succeed, with --json, and returns its result. */
export function cliJson(args, cwd = root) {
  const { status, stdout, stderr } = cli(
    typeof args === 'string' ? `${args} --json` : [...args, '--json'],
    cwd,
  );
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
