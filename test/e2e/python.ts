import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { bin, folderWith, root } from './cli.js';

export const hasPython = spawnSync('python3', ['--version']).status === 0;

if (!hasPython) process.stderr.write('python3 is not on PATH, so agents in Python are not tested.\n');

/** A folder with these files, in which npx finds the command. */
export function projectWith(files = {}) {
  const folder = folderWith({ 'package.json': '{}', ...files });
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(bin, join(folder, 'node_modules/.bin/chainmarket'));
  return folder;
}

/** Runs a script that may import the files of docs/learning, and gives the JSON that it prints. */
export async function runPython(script, { python = 'python3', cwd = projectWith(), env = {} } = {}) {
  const { stdout } = await promisify(execFile)(python, ['-B', '-c', `import json\n${script}`], {
    cwd,
    env: { ...process.env, PYTHONPATH: join(root, 'docs/learning'), OMP_NUM_THREADS: '1', ...env },
  });
  return JSON.parse(stdout);
}
