import type { PluginIdentity } from '../../../engine/index.js';
import type { Choice } from '../plugins/choice.js';
import { fileOf } from '../plugins/load.js';
import type { Batch, PluginHandle, TrialKind } from './trial.js';

/** One plugin of a job. */
export interface Entry extends PluginIdentity {
  readonly choice: Choice;
  readonly digest: string;
  readonly loaded?: readonly string[];
}

/** All that decides a batch's results. Unless a choice is a plugin object, it is plain JSON. */
export interface Job {
  /** The kind's id. */
  readonly kind: string;
  readonly setup: unknown;
  readonly entries: readonly Entry[];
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

/** What is learnt of a plugin by loading it. */
export type Description = Pick<PluginHandle<unknown>, 'config' | 'paramsSchema' | 'traits' | 'loaded'>;

/** A place where trials run. */
export interface Executor {
  /** How many ranges to have under way at once. */
  readonly concurrency: number;
  /** How long a range should take, for the cost of sending it not to matter. */
  readonly chunkMilliseconds: number;
  describe(entry: Entry): Promise<Description>;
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

export function jobOf({ kind, setup, agents, mechanisms, scenario }: Batch<unknown, unknown>): Job {
  const inRole = (role: Entry['role'], handles: readonly PluginHandle<Entry['choice']>[]): Entry[] =>
    handles.map(({ choice, config, digest, loaded }) => ({
      role,
      label: config.label,
      choice,
      digest,
      loaded,
    }));
  return {
    kind: kind.id,
    setup,
    entries: [
      ...inRole('agent', agents),
      ...inRole('mechanism', mechanisms),
      ...inRole('scenario', scenario ? [scenario] : []),
    ],
  };
}

export const isFromFile = ({ choice }: Entry): boolean => fileOf(choice) !== null;

/** The value as it would arrive from another process, so that where it was made cannot matter. */
export const asJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value ?? null)) as Value;
