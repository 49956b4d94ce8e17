import { spawnSync } from 'node:child_process';

export const hasPython = spawnSync('python3', ['--version']).status === 0;

if (!hasPython) process.stderr.write('python3 is not on PATH, so agents in Python are not tested.\n');
