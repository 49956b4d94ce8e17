import { InputError } from '../../../engine/index.js';
import type { Chunk, Job } from '../../core/trials/job.js';
import { isSameResult } from '../../core/trials/same-result.js';
import type { Sender } from './protocol.js';

/** A worker's trials, from the index `from` on. */
export interface Delivery {
  readonly worker: Sender;
  readonly from: number;
  readonly chunk: Chunk;
}

/** Plays a trial from each new worker again here. No hash covers the data that a plugin reads, or its packages. */
export class SpotCheck {
  private readonly verdicts = new Map<string, Promise<void>>();

  /** Gives the delivery's chunk, or rejects if the worker gives different results from this machine. */
  async confirm(
    job: Job,
    { worker, from, chunk }: Delivery,
    rerun: (index: number) => Promise<Chunk>,
  ): Promise<Chunk> {
    const { results, error } = chunk;
    const refusal = (what: string): InputError =>
      new InputError(
        `The worker on ${worker.host} ${what}. A plugin may read a file or use a package that differs there, ` +
          'ask a model without --cache, or depend on the clock. Give the worker the same files and packages, and restart it.',
      );
    async function compare(): Promise<void> {
      const [here] = (await rerun(from)).results;
      if (!isSameResult(results[0], here))
        throw refusal('gives different numbers for a trial than this machine does');
    }
    if (results.length > 0) {
      const key = JSON.stringify([worker.id, job.kind, job.plugins.map(({ digest }) => digest)]);
      if (!this.verdicts.has(key)) this.verdicts.set(key, compare());
      await this.verdicts.get(key);
    }
    if (!error) return chunk;
    // An entrant must not be disqualified for what one worker lacks.
    const here = await rerun(from + results.length);
    if (here.error) return { ...chunk, error: here.error };
    throw refusal(`fails a trial that this machine plays (${error.message.replace(/\.$/, '')})`);
  }
}
