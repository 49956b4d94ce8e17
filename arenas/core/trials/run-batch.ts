import type { ExecutionOptions } from './execution.js';
import { runInOrder } from './in-order.js';
import type { Executor, Job, JournalPage } from './job.js';
import type { Batch } from './trial.js';

/** Where a batch runs, and who hears of it. */
export interface Setting extends Pick<ExecutionOptions, 'onProgress'> {
  readonly executor: Executor;
  readonly page?: JournalPage;
}

export async function runBatch(
  { kind, title, count }: Batch<unknown, unknown>,
  job: Job,
  fold: (result: never, index: number) => void,
  { executor, page, onProgress }: Setting,
): Promise<void> {
  await page?.confirm(async (from) => {
    const { signal } = new AbortController();
    return (await executor.run(job, { from, to: from + 1 }, signal, kind)).results[0];
  });
  await runInOrder({
    count,
    executor,
    page,
    run: (range, signal) => executor.run(job, range, signal, kind),
    fold,
    progress: (done) => onProgress?.({ title, done, total: count }),
  });
}
