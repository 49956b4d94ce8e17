import type { Configured } from '../../../engine/index.js';
import type { Agent, Mechanism, Scenario } from '../../../sdk/index.js';
import type { ChoiceFor, PluginHandle, Role } from '../plugins/handle.js';

/** The plugins of one trial, in the order of its batch. */
export interface TrialPlugins {
  readonly agents: readonly Configured<Agent>[];
  readonly mechanisms: readonly Configured<Mechanism>[];
  readonly scenario?: Configured<Scenario>;
}

/** The plugins of one play, by their places in the batch. */
export interface PlaySelection {
  readonly agents: readonly number[];
  readonly mechanism: number;
  /** Tells the play from others, for what the files draw from `Math.random` as they load. */
  readonly seed: readonly number[];
}

export interface PlayPlugins {
  readonly agents: readonly Configured<Agent>[];
  readonly mechanism: Configured<Mechanism>;
}

/** Does work with plugins whose files have just run from the top. None of their variables or globals outlives it. */
export type WithFreshPlugins = <Result>(
  selection: PlaySelection,
  work: (plugins: PlayPlugins) => Result | Promise<Result>,
) => Promise<Result>;

/** A kind of work that can be done anywhere. Its setup and its results are plain JSON: no NaN, no undefined. */
export interface TrialKind<Setup, Result> {
  /** Users' journals know the kind by this, so it must never change. */
  readonly id: string;
  /** A pure function of its arguments. */
  run(
    setup: Setup,
    index: number,
    plugins: TrialPlugins,
    withFresh: WithFreshPlugins,
  ): Result | Promise<Result>;
}

/** Trials numbered from 0. A trial's plugin has the label of its handle's `config`. */
export interface Batch<Setup, Result> {
  readonly kind: TrialKind<Setup, Result>;
  /** What the progress bar calls it. */
  readonly title: string;
  readonly setup: Setup;
  readonly count: number;
  /** The agents, then the mechanisms, then any scenario. Journals know a batch by this order too. */
  readonly plugins: readonly PluginHandle[];
}

/** Runs the trials of one command. */
export interface TrialRunner {
  /** Throws an InputError for a bad name, file or parameter, and a PluginError if the plugin breaks as it loads. */
  describe<Kind extends Role>(role: Kind, choice: ChoiceFor<Kind>): Promise<PluginHandle<ChoiceFor<Kind>>>;
  /** Comes between describing and running, with all that decides the result. A journal of anything else is refused. */
  begin(config: unknown): void;
  /** Folds the results in order of index. If any trial fails, throws the error of the first one that does. */
  run<Setup, Result>(
    batch: Batch<Setup, Result>,
    fold: (result: Result, index: number) => void,
  ): Promise<void>;
}
