// Work that may have to wait is a generator, so that the same code serves callers who can wait and those who cannot.
import type { PluginIdentity } from '../errors.js';

/** For each agent that has promised orders, the controls of its latest promise. */
export const promises = new WeakMap<
  PluginIdentity,
  {
    /** Rejects it, with an error that did not reach it by itself. */
    fail(thrown: unknown): void;
    /** Gives it its whole time limit again. */
    renew(): void;
  }
>();

/** A point at which work stops. Whoever runs the work calls one of the two methods, and then resumes it. */
export interface Wait {
  later(): Promise<void>;
  /** Does the same without waiting, or throws an InputError that ends in this advice. */
  now(advice: string): void;
}

export type Waiting<Result> = Generator<Wait, Result, void>;

const USE_RUN = 'Use `await run(…)` or `await tournament(…)`.';

/** Does the work without waiting. */
export function atOnce<Result>(work: Waiting<Result>, advice = USE_RUN): Result {
  let step = work.next();
  while (!step.done) {
    try {
      step.value.now(advice);
    } catch (error) {
      step = work.throw(error);
      continue;
    }
    step = work.next();
  }
  return step.value;
}

/** Does the work, and gives a promise only if it has to wait. Otherwise no promise of a plugin's gets to run meanwhile. */
export function waitIfNeeded<Result>(work: Waiting<Result>): Result | Promise<Result> {
  async function resume(step: IteratorResult<Wait, Result>): Promise<Result> {
    while (!step.done) {
      step = await step.value.later().then(
        () => work.next(),
        (error: unknown) => work.throw(error),
      );
    }
    return step.value;
  }
  const first = work.next();
  return first.done ? first.value : resume(first);
}
