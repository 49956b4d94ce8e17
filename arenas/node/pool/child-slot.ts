import type { Chunk, Range } from '../../core/trials/job.js';
import { blame, charge } from './blame.js';
import { ChildHandle } from './child-handle.js';
import type { CompiledJob } from './child.js';
import type { Death } from './vitals.js';

const isDeath = (outcome: Chunk | Death): outcome is Death => 'cause' in outcome;

/** Keeps one child process of the pool. It replaces a child that dies, and finds out why that died. */
export class ChildSlot {
  private child: ChildHandle | undefined;
  private signal: AbortSignal | undefined;
  private closed = false;

  async run(job: CompiledJob, range: Range, signal?: AbortSignal): Promise<Chunk> {
    const stop = (): void => void this.child?.end();
    this.signal = signal;
    signal?.addEventListener('abort', stop);
    try {
      const outcome = await this.attempt(job, range, false);
      return isDeath(outcome) ? await this.recover(job, range, outcome) : outcome;
    } finally {
      signal?.removeEventListener('abort', stop);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.child?.dismiss();
  }

  private async attempt(job: CompiledJob, range: Range, muted: boolean): Promise<Chunk | Death> {
    const { heap } = job;
    if (this.child && (!this.child.usable || this.child.heap !== heap)) {
      await this.child.end();
      this.child = undefined;
    }
    this.checkWanted();
    this.child ??= new ChildHandle(heap);
    this.child.muted = muted;
    const outcome = await this.child.run(job, range);
    this.checkWanted();
    return outcome;
  }

  private checkWanted(): void {
    this.signal?.throwIfAborted();
    if (this.closed) throw new Error('The pool is closed.');
  }

  /** Runs the range again, a trial at a time. A death that does not recur had an outside cause, and is ignored. */
  private async recover(job: CompiledJob, { from, to }: Range, first: Death): Promise<Chunk> {
    const started = performance.now();
    const results: unknown[] = [];
    const ending = (error?: Error): Chunk => ({ results, error, milliseconds: performance.now() - started });
    const overdue = ({ cause, holder }: Death): boolean => cause === 'time' && holder >= 0;

    for (let index = from; index < to; index++) {
      const trial = { from: index, to: index + 1 };
      const isSettled = to - from === 1 && overdue(first);
      const outcome = isSettled ? first : await this.attempt(job, trial, true);
      if (!isDeath(outcome)) {
        results.push(...outcome.results);
        if (outcome.error) return ending(outcome.error);
        continue;
      }
      if (overdue(outcome)) return ending(charge(job.plugins[outcome.holder], outcome, job));
      const replay = async (variant: CompiledJob): Promise<Death | undefined> => {
        const again = await this.attempt(variant, trial, true);
        return isDeath(again) ? again : undefined;
      };
      return ending(await blame(job, outcome, this.child?.stderrTail ?? '', replay));
    }
    return ending();
  }
}
