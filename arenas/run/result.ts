import type { AgentScore, MarketScore } from '../../engine/market/score.js';
import type { MarketConfig } from '../common/market-source.js';
import type { PluginConfig } from '../common/plugins/choice.js';
import type { ResultHeader } from '../common/output.js';

/** Everything that decided a {@link RunResult}. */
export interface RunConfig {
  /** The mechanism. */
  readonly mechanism: PluginConfig;
  /** The agents, by label. */
  readonly agents: readonly PluginConfig[];
  /** The traders. */
  readonly market: MarketConfig;
  /** The seed. */
  readonly seed: number;
}

/** How one market went. */
export interface RunResult extends ResultHeader<'run'>, MarketScore {
  /** What was run. */
  readonly config: RunConfig;
  /** How each agent did, by label. */
  readonly agents: readonly AgentScore[];
}
