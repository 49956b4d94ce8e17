import type { Losses } from '../../../engine/index.js';
import type { Estimate } from '../../core/statistics.js';
import type { MarketConfig } from '../../core/markets/source.js';
import type { PluginConfig } from '../../core/plugins/choice.js';
import type { ResultHeader } from '../../core/output.js';
import type { SettingValue } from '../../core/plugins/spec.js';
import type { MeanEfficiency } from '../tally.js';
import type { SweepAxis } from './axes.js';

/** Everything that decided a {@link SweepResult}. */
export interface SweepConfig {
  /** What was varied. It replaces the same setting in `market` or `mechanisms`. */
  readonly axes: readonly SweepAxis[];
  /** The mechanisms, in the order given. */
  readonly mechanisms: readonly PluginConfig[];
  /** The agents, by label. */
  readonly agents: readonly PluginConfig[];
  /** The traders. */
  readonly market: MarketConfig;
  /** Markets for each point. */
  readonly trials: number;
  /** The seed. */
  readonly seed: number;
  /** Present if the losses were asked for. */
  readonly losses?: boolean;
}

/** One mechanism at one point. */
export interface SweepRow extends MeanEfficiency {
  /** Its label, without the varied parameters. */
  readonly mechanism: string;
  /** The value on each axis. A mechanism without a varied parameter has the same figures at all its values. */
  readonly at: Readonly<Record<string, SettingValue>>;
  /** The agents' rejected orders, in all trials. */
  readonly faults: number;
  /** Their means over the trials, if they were asked for. */
  readonly losses?: Losses;
}

/** One mechanism's allocative efficiency minus another's, paired by trial. The intervals of one point hold together at 95%. */
export interface SweepDifference extends Estimate {
  /** The value on each axis. */
  readonly at: SweepRow['at'];
  /** The mechanism with the higher mean. */
  readonly mechanism: string;
  /** The other mechanism. */
  readonly versus: string;
  /** True if the interval lies above zero. Otherwise the two are tied. */
  readonly significant: boolean;
}

/** Efficiency over a grid of settings. */
export interface SweepResult extends ResultHeader<'sweep'> {
  /** What was run. */
  readonly config: SweepConfig;
  /** By mechanism, and then in the order of the axes' values. */
  readonly rows: readonly SweepRow[];
  /** Each two mechanisms at each point, in the order of the axes' values. A result of an earlier release lacks them. */
  readonly differences?: readonly SweepDifference[];
}
