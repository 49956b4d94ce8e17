import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { ExecutionOptions } from '../../common/trials/execution.js';
import { asNumber } from './flags.js';

export function addExecutionFlags(command: Command): Command {
  return command
    .optionsGroup('Where trials run:')
    .option('--workers <n>', 'child processes; 0 runs trials in this one (default: one per core)', asNumber)
    .option(
      '--time-limit <seconds>',
      "for a plugin's file to load, or to answer one event (default: 10)",
      asNumber,
    )
    .option('--memory-limit <mb>', "for a child process that runs plugins' files (default: 1024)", asNumber)
    .option('--queue <url>', 'a Redis server whose workers run the trials, such as redis://127.0.0.1:6379');
}

/** Calls a library function with the command line's defaults for execution, and shows its progress. */
export async function withExecution<Options extends ExecutionOptions, Result>(
  options: Options,
  work: (options: Options) => Promise<Result>,
): Promise<Result> {
  const bar = process.stderr.isTTY ? (await import('./progress-bar.js')).progressBar() : undefined;
  try {
    return await work({ workers: availableParallelism(), onProgress: bar?.show, ...options });
  } finally {
    bar?.stop();
  }
}
