import type { MarketConfig } from '../../core/markets/source.js';
import type { PluginConfig } from '../../core/plugins/choice.js';
import type { ResultHeader } from '../../core/output.js';
import type { Estimate } from '../../core/statistics.js';
import type { SearchRange } from '../search.js';
import type { Objective, TuneSample } from '../tuning.js';

/** Everything that decided a {@link TuneResult}. */
export interface TuneConfig {
  /** Whose parameter was tuned. */
  readonly role: 'agent' | 'mechanism';
  /** That plugin's label. */
  readonly plugin: string;
  /** The parameter. */
  readonly param: string;
  /** Where the search looked. */
  readonly range: SearchRange;
  /** What it maximised, as a share of the optimum. */
  readonly objective: Objective;
  /** The mechanism, before tuning. */
  readonly mechanism: PluginConfig;
  /** The agents, by label, before tuning. */
  readonly agents: readonly PluginConfig[];
  /** The traders. */
  readonly market: MarketConfig;
  /** For given traders: those who arrive before this period are for tuning, and the rest for measuring. */
  readonly measuredFrom: number | null;
  /** Values tried in each round. */
  readonly samples: number;
  /** Markets for the search. */
  readonly tuningTrials: number;
  /** Other markets, on which its answer was measured. */
  readonly trials: number;
  /** The seed. */
  readonly seed: number;
}

/** The objective at one value of the parameter, on markets that the search never saw. */
export interface TuneMeasurement extends Estimate {
  /** The parameter's value, or `null` for a default that is not a fixed number. */
  readonly value: number | null;
  /** The standard error of the mean. */
  readonly stderr: number | null;
  /** The agents' rejected orders, in all trials. */
  readonly faults: number;
}

/** A parameter's best value, and what it is worth. */
export interface TuneResult extends ResultHeader<'tune'> {
  /** What was run. */
  readonly config: TuneConfig;
  /** The best value that the search found. */
  readonly best: number;
  /** How that value does. */
  readonly tuned: TuneMeasurement;
  /** How the plugin does as it was given, on the same markets. */
  readonly baseline: TuneMeasurement;
  /** `tuned` minus `baseline`, market by market. */
  readonly gain: Estimate;
  /** Each round's values, on the tuning markets. */
  readonly samples: readonly TuneSample[];
}
