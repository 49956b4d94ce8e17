import type { PluginSource } from '../plugins/source.js';
import type { Executor } from './job.js';
import { describe, perform } from './perform.js';

/**
 * Runs trials in this process, with no limit on time or memory.
 *
 * @param pause - Gives the caller's timers and event handlers their turn, between ranges.
 */
export function inProcess(files: PluginSource, pause: () => Promise<void>): Executor {
  return {
    concurrency: 1,
    chunkMilliseconds: 50,
    describe: (entry) => describe(entry, files),
    async run(job, range, signal, kind) {
      await pause();
      signal.throwIfAborted();
      return perform(kind, job, range, files);
    },
    close: () => Promise.resolve(),
  };
}
