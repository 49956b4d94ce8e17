import type { Batch, TrialKind } from './trial.js';
import type { PluginHandle } from '../plugins/handle.js';

/** The part of a batch that decides its results, and is sent to wherever its trials run. */
export interface Job {
  /** The id of its kind of trial. */
  readonly kind: string;
  readonly setup: unknown;
  readonly plugins: readonly PluginHandle[];
}

/** The trials numbered from `from` up to, but not including, `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** How a range went. It stops at the first trial that fails. */
export interface Chunk {
  readonly results: readonly unknown[];
  /** Why the trial after the last result failed. */
  readonly error?: Error;
  readonly milliseconds: number;
}

/** A place where trials run. */
export interface Executor {
  /** How many ranges to have under way at once. */
  readonly concurrency: number;
  /** How long a range should take, for the cost of sending it not to matter. */
  readonly chunkMilliseconds: number;
  /** Loads a plugin, and fills in its handle. */
  describe(plugin: PluginHandle): Promise<PluginHandle>;
  /** Rejects only if the executor itself fails, or once `signal` is aborted. */
  run(job: Job, range: Range, signal: AbortSignal, kind: TrialKind<unknown, unknown>): Promise<Chunk>;
  close(): Promise<void>;
}

/** One batch's part of a journal. */
export interface JournalPage {
  /** Whether an earlier command finished this trial. */
  has(index: number): boolean;
  countBelow(index: number): number;
  read(index: number): unknown;
  append(from: number, results: readonly unknown[]): void;
  /** Runs a few trials again where code or data may have changed, and throws an InputError unless they come out the same. */
  confirm(rerun: (index: number) => Promise<unknown>): Promise<void>;
}

export const jobOf = ({ kind, setup, plugins }: Batch<unknown, unknown>): Job => ({
  kind: kind.id,
  setup,
  plugins,
});

/** The value as it would arrive from another process, so that where it was made cannot matter. */
export const asJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value ?? null)) as Value;
