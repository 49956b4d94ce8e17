import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { ExecutionOptions } from '../trials/execution.js';
import { asNumber } from './flags.js';

export function addExecutionFlags(command: Command): Command {
  return command
    .optionsGroup('Where trials run:')
    .option('--workers <n>', 'child processes; 0 runs trials in this one (default: one per core)', asNumber);
}

/** Calls a library function with the command line's defaults for execution, and shows its progress. */
export function withExecution<Options extends ExecutionOptions, Result>(
  options: Options,
  work: (options: Options) => Promise<Result>,
): Promise<Result> {
  return work({ workers: availableParallelism(), ...options });
}
