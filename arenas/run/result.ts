import type { AgentScore, Losses, MarketScore } from '../../engine/index.js';
import type { MarketConfig } from '../core/markets/source.js';
import type { PluginConfig } from '../core/plugins/choice.js';
import type { ResultHeader } from '../core/output.js';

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
  /** Present if the losses were asked for. */
  readonly losses?: boolean;
}

/** What an auctioneer who keeps stock did. */
export interface DealerAccount {
  /** The money that it started with. */
  readonly capital: number;
  /** The items that it bought. */
  readonly bought: number;
  /** The items that it sold. */
  readonly sold: number;
  /** The items that it was left with, which are worth nothing. */
  readonly stock: number;
  /** The money that it ended with: its capital plus its takings. */
  readonly cash: number;
}

/** How one market went. */
export interface RunResult extends ResultHeader<'run'>, MarketScore {
  /** What was run. */
  readonly config: RunConfig;
  /** Present if the auctioneer is a dealer. */
  readonly dealer?: DealerAccount;
  /** Present if they were asked for. */
  readonly losses?: Losses;
  /** How each agent did, by label. */
  readonly agents: readonly AgentScore[];
}
