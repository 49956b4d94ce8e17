import type { OutputOptions, ResultHeader } from '../../../core/output.js';
import type { Estimate } from '../../../core/statistics.js';
import type { ExecutionOptions } from '../../../core/trials/execution.js';

/** What {@link reproduce} takes for the classic experiments. */
export interface LaboratoryOptions extends ExecutionOptions, OutputOptions {
  /** Chooses this study. */
  readonly study: 'laboratory';
  /** Makes the default 20 trials. */
  readonly quick?: boolean;
  /** How often each agent plays each market's ten days. The default is 200. */
  readonly trials?: number;
  /** Decides every lottery, and the agents' draws. The default is 1. */
  readonly seed?: number;
}

/** Everything that decided a {@link LaboratoryResult}. */
export interface LaboratoryConfig {
  /** Tells the studies apart. */
  readonly study: 'laboratory';
  /** As `--mechanism` takes it. */
  readonly mechanism: string;
  /** As `--agent` takes them. Each has every market to itself. */
  readonly agents: readonly string[];
  /** Days in a trial. */
  readonly days: number;
  /** Periods in a day. */
  readonly periods: number;
  /** Trials of each agent in each market. */
  readonly trials: number;
  /** The seed. */
  readonly seed: number;
}

/** Means over the trials, for one day or for all. A trial with no trade has no price and no α. */
export interface LaboratoryFigures {
  /** Surplus as a share of the optimum. */
  readonly efficiency: Estimate;
  /** The mean price of a trial's trades. */
  readonly price: Estimate;
  /** Smith's α: the root mean square distance of a trial's prices from the equilibrium price, in percent of it. */
  readonly alpha: Estimate;
}

/** One agent in one market, over all days. */
export interface LaboratoryRow extends LaboratoryFigures {
  /** The `market` of the scenario `laboratory`. */
  readonly market: string;
  /** The agent's name. */
  readonly agent: string;
  /** Each day alone, from the first. */
  readonly days: readonly LaboratoryFigures[];
}

/** What somebody else found. A figure that they do not give is absent. */
export interface OthersFigure {
  /** Whose it is. */
  readonly source: string;
  /** Who traded: the name of our equivalent agent, or `people`. */
  readonly agent: string;
  /** The market, or `null` if it is not one of ours. */
  readonly market: string | null;
  /** The day, or `null` for all. */
  readonly day: number | null;
  /** Efficiency, or its lowest and highest. */
  readonly efficiency?: readonly number[];
  /** The mean price, or its lowest and highest. */
  readonly price?: readonly number[];
  /** Smith's α. */
  readonly alpha?: readonly number[];
}

/** The classic experiments, as they come out here. */
export interface LaboratoryResult extends ResultHeader<'reproduce'> {
  /** What was run. */
  readonly config: LaboratoryConfig;
  /** By market, and then by agent. */
  readonly rows: readonly LaboratoryRow[];
  /** Other people's figures. None is measured by this command. */
  readonly others: readonly OthersFigure[];
}
