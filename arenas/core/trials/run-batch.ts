import type { ExecutionOptions } from './execution.js';
import { jobOf, type Chunk, type Executor, type JournalPage, type Range } from './job.js';
import type { Batch } from './trial.js';

const LARGEST_CHUNK = 256;
/** How many finished chunks may wait to be folded, for each that runs at once. This bounds the results that wait in memory. */
const CHUNKS_AHEAD = 8;

/** Runs the trials that the journal lacks, in chunks, and folds all results in order of index. */
export async function runBatch(
  batch: Batch<unknown, unknown>,
  fold: (result: never, index: number) => void,
  {
    executor,
    page,
    onProgress,
  }: { executor: Executor; page?: JournalPage } & Pick<ExecutionOptions, 'onProgress'>,
): Promise<void> {
  const { kind, title, count } = batch;
  const job = jobOf(batch);
  await page?.confirm(async (from) => {
    const { signal } = new AbortController();
    return (await executor.run(job, { from, to: from + 1 }, signal, kind)).results[0];
  });

  const running = new Map<number, { stop: AbortController; settled: Promise<void> }>();
  const finished = new Map<number, Chunk>();
  let folded = 0;
  let next = 0;
  let end = count;
  let size = 1;
  let done = page?.countBelow(count) ?? 0;
  let breakdown: { error: unknown } | undefined;
  let wake = (): void => undefined;

  function finish(from: number, chunk: Chunk): void {
    const { results, error, milliseconds } = chunk;
    page?.append(from, results);
    finished.set(from, chunk);
    done += results.length;
    onProgress?.({ title, done, total: count });
    const fitting = Math.floor((executor.chunkMilliseconds * results.length) / (milliseconds + 0.01));
    size = Math.max(1, Math.min(fitting, 2 * size, LARGEST_CHUNK));
    if (!error) return;
    // An earlier trial may yet fail, and then its error is the one to report. Later ones no longer matter.
    end = Math.min(end, from);
    for (const [start, { stop }] of running) if (start > from) stop.abort();
  }

  function start(range: Range): void {
    const stop = new AbortController();
    const settled = executor
      .run(job, range, stop.signal, kind)
      .then((chunk) => finish(range.from, chunk))
      .catch((error: unknown) => {
        if (!stop.signal.aborted) breakdown ??= { error };
      })
      .finally(() => {
        running.delete(range.from);
        wake();
      });
    running.set(range.from, { stop, settled });
  }

  function startChunks(): void {
    while (running.size < executor.concurrency && finished.size < CHUNKS_AHEAD * executor.concurrency) {
      while (next < end && page?.has(next)) next++;
      if (next >= end) return;
      // Chunks shrink toward the end, so that the processes finish together.
      const limit = next + Math.min(size, Math.ceil((end - next) / (2 * executor.concurrency)));
      const from = next;
      while (next < limit && !page?.has(next)) next++;
      start({ from, to: next });
    }
  }

  function foldWhatIsReady(): void {
    while (folded < count) {
      const chunk = finished.get(folded);
      if (!chunk && !page?.has(folded)) return;
      finished.delete(folded);
      for (const result of chunk ? chunk.results : [page?.read(folded)]) fold(result as never, folded++);
      if (chunk?.error) throw chunk.error;
    }
  }

  try {
    onProgress?.({ title, done, total: count });
    for (foldWhatIsReady(); folded < count; foldWhatIsReady()) {
      if (breakdown) throw breakdown.error;
      startChunks();
      await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    for (const { stop } of running.values()) stop.abort();
    await Promise.all([...running.values()].map(({ settled }) => settled));
  }
}
