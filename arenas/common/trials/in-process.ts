import { setImmediate } from 'node:timers/promises';
import type { PluginFiles } from '../../node/loader/plugin-files.js';
import type { Executor } from './job.js';
import { describe, perform } from './perform.js';

/** Runs trials in this process, with no limit on time or memory. */
export function inProcess(files: PluginFiles): Executor {
  return {
    lanes: 1,
    chunkMilliseconds: 50,
    describe: (entry) => describe(entry, files),
    async run(job, range, signal, kind) {
      // The caller's timers and signal handlers get their turn between ranges.
      await setImmediate(undefined, { signal });
      return perform(kind, job, range, files);
    },
    close: () => Promise.resolve(),
  };
}
