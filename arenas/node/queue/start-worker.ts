import type { QueueWorker, QueueWorkerOptions } from './worker-options.js';

/** Runs the trials that commands put on a queue, with the plugin files of the current folder. */
export async function startWorker(options: QueueWorkerOptions): Promise<QueueWorker> {
  const { serveQueue } = await import('./worker.js');
  return serveQueue(options);
}
