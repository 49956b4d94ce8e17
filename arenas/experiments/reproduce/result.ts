import type { ResultHeader } from '../../core/output.js';
import type { MeanEfficiency } from '../tally.js';
import type { Scenario } from './paper.js';

/** Everything that decided a {@link ReproduceResult}. */
export interface ReproduceConfig {
  /** Whether the figures were left out. */
  readonly quick: boolean;
  /** Measured markets for each point. */
  readonly trials: number;
  /** Tuning markets for each point. */
  readonly tuningTrials: number;
  /** Values tried in each round of a search. */
  readonly samples: number;
  /** Traders per side. */
  readonly size: number;
  /** The inter-arrival times that a row averages over. */
  readonly interarrivals: readonly number[];
  /** Our reading of the paper's two settings. */
  readonly scenarios: Readonly<Record<Scenario, Readonly<Record<'patience' | 'volatility', number>>>>;
  /** The seed. */
  readonly seed: number;
}

/** One mechanism in one scenario, averaged over the inter-arrival times. */
export interface ReproduceRow extends MeanEfficiency {
  /** The scenario. */
  readonly scenario: Scenario;
  /** As `--mechanism` takes it, without the tuned parameter. */
  readonly mechanism: string;
  /** `truthful`, or `zip` in open outcry. */
  readonly agent: string;
  /** The paper's allocative efficiency, or `null` for a row that it does not have. */
  readonly paper: number | null;
  /** The paper's net efficiency. */
  readonly paperNet: number | null;
  /** The paper's revenue. */
  readonly paperRevenue: number | null;
}

/** One mechanism in one kind of market. */
export interface ReproducePoint extends MeanEfficiency {
  /** Mean periods between arrivals. */
  readonly interarrival: number;
  /** The step of the log of the mean value. */
  readonly volatility: number;
  /** Maximal patience. */
  readonly patience: number;
  /** The seed of this point's markets. With it, `sweep` plays the same ones. */
  readonly seed: number;
  /** As in its row. */
  readonly mechanism: string;
  /** As in its row. */
  readonly agent: string;
  /** The parameter that was tuned here, or the clearing duration that a figure set. */
  readonly params: Readonly<Record<string, number>>;
}

/** The paper's experiments, as they come out here. */
export interface ReproduceResult extends ResultHeader<'reproduce'> {
  /** What was run. */
  readonly config: ReproduceConfig;
  /** The table: for each scenario, the paper's eleven rows and four of ours. Then two more of ours for each. */
  readonly rows: readonly ReproduceRow[];
  /** Every measurement behind the table and the figures. */
  readonly points: readonly ReproducePoint[];
}
