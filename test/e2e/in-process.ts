import { Readable } from 'node:stream';
import { expect } from 'vitest';
import { runCommandLine } from '../../arenas/node/cli/command-line.js';

/** Runs the command line in this process. Calls may not overlap, as `cwd` becomes the process's folder. */
export async function commandLine(args, { cwd = '.', input = '' } = {}) {
  const output = { stdout: '', stderr: '' };
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const status = await runCommandLine(typeof args === 'string' ? args.split(' ') : args, {
      stdin: () => Readable.from([Buffer.from(input)]),
      print: (text) => (output.stdout += text),
      stderr: { write: (text) => (output.stderr += text) },
    });
    return { status, ...output };
  } finally {
    process.chdir(before);
  }
}

/** Runs a command that must succeed, with --json, and returns its result. */
export async function commandJson(args, options) {
  const { status, stdout, stderr } = await commandLine(
    typeof args === 'string' ? `${args} --json` : [...args, '--json'],
    options,
  );
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
