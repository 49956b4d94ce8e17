import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { callback, flag, optionTable } from '../../core/option-table.js';

/** What {@link startWorker} takes. */
export interface QueueWorkerOptions {
  /** The address of a Redis server, such as `redis://127.0.0.1:6379`. */
  readonly queue: string;
  /** Child processes. The default is one for each core. */
  readonly workers?: number;
  /** Told, in a sentence, when the worker is ready, refuses a job or loses Redis. */
  readonly onNotice?: (text: string) => void;
}

/** A running queue worker. */
export interface QueueWorker {
  /** Stops at once. Other workers take over its unfinished trials. */
  close(): Promise<void>;
}

export const workerOptions = optionTable<QueueWorkerOptions>()({
  queue: flag('--queue <url>', 'a Redis server, such as redis://127.0.0.1:6379', { schema: z.string() }),
  workers: flag('--workers <n>', 'child processes', {
    schema: z.int().min(1).max(1024).default(availableParallelism),
    shownDefault: 'one per core',
  }),
  onNotice: callback<QueueWorkerOptions['onNotice']>(),
});
