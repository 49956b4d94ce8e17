import { Readable } from 'node:stream';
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
