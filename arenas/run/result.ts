import type { AgentScore, MarketScore } from '../../engine/market/score.js';
import type { MarketConfig } from '../common/markets/source.js';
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
  /** Present if the traders were dealt by their file's `agent` column. */
  readonly keepAgents?: boolean;
}

/** How one market went. */
export interface RunResult extends ResultHeader<'run'>, MarketScore {
  /** What was run. */
  readonly config: RunConfig;
  /** How each agent did, by label. */
  readonly agents: readonly AgentScore[];
}
