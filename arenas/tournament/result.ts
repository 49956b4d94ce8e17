import type { MarketConfig } from '../core/markets/source.js';
import type { PluginConfig } from '../core/plugins/choice.js';
import type { ResultHeader } from '../core/output.js';
import type { Disqualification } from './entrants.js';
import type { Evolution } from './evolution.js';
import type { HeadToHead } from './head-to-head.js';
import type { Ranking } from './standings.js';

/** Everything that decided a {@link TournamentResult}. */
export interface TournamentConfig {
  /** The mechanisms, by label. */
  readonly mechanisms: readonly PluginConfig[];
  /** The entrants that loaded, by label. */
  readonly agents: readonly PluginConfig[];
  /** The traders. */
  readonly market: MarketConfig;
  /** The seed. */
  readonly seed: number;
  /** The number of trials. */
  readonly trials: number;
  /** Whether pairs were played alone. */
  readonly headToHead: boolean;
  /** Whether mixes were played. */
  readonly evolve: boolean;
  /** The number of groups, if it was given. */
  readonly groups: number | null;
  /** Whether each entrant played alone among the field. */
  readonly solo: boolean;
  /** With `solo`, the agent of all the other traders. */
  readonly field: PluginConfig | null;
  /** With `solo`, an entrant's share of the traders. */
  readonly share: number | null;
}

/** How the entrants did under one mechanism. */
export interface MechanismResult extends Ranking {
  /** The mechanism's label. */
  readonly mechanism: string;
  /** `null` unless it was asked for. */
  readonly headToHead: HeadToHead | null;
  /** `null` unless it was asked for. */
  readonly evolution: Evolution | null;
}

/** How a tournament went. */
export interface TournamentResult extends ResultHeader<'tournament'> {
  /** What was run. */
  readonly config: TournamentConfig;
  /** With owners, how many `share` is a share of: the owners, and the traders who have none. */
  readonly holders?: number;
  /** One for each mechanism, by label. */
  readonly results: readonly MechanismResult[];
  /** The entrants that broke. */
  readonly disqualified: readonly Disqualification[];
}
