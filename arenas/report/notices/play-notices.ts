import type { MarketSource } from '../../core/markets/source.js';
import type { Notice } from '../../core/notice.js';
import type { PluginConfig, PluginTraits } from '../../core/plugins/choice.js';
import { namer } from '../plugin-names.js';
import { agentNotices } from './agent-notices.js';
import type { Evidence } from './evidence.js';
import { marketNotices, dealerNotices, selfTradeNotices } from './market-notices.js';
import type { PlayEvidence } from './play-evidence.js';

interface Described {
  readonly config: PluginConfig;
  readonly traits: PluginTraits;
}

/** Pairs evidence with the plugins that it is about. `agents` are by seat. */
export function observe(
  mechanism: Pick<PlayEvidence, 'mechanism' | 'traits' | 'point' | 'patience'>,
  agents: readonly Described[],
  evidence: Evidence | undefined,
): PlayEvidence {
  const nameOf = namer(agents.map(({ config }) => config));
  return {
    ...mechanism,
    market: evidence?.market,
    agents: agents.map(({ config, traits }, seat) => ({
      name: nameOf(config.label),
      traits,
      evidence: evidence?.agents[seat],
    })),
  };
}

/** The notices of any command that plays agents in markets. */
export function playNotices(
  plays: readonly PlayEvidence[],
  source: MarketSource,
  shared = plays.some(({ agents }) => agents.length > 1),
): Notice[] {
  return [
    ...agentNotices(plays, { shared, givenTraders: source.traders !== undefined }),
    ...marketNotices(plays, source, shared),
    ...dealerNotices(plays),
    ...selfTradeNotices(plays),
  ];
}

/** For a command that took trials without evidence from a journal. */
export const EARLIER_TRIALS: Notice = {
  code: 'earlier-trials',
  message:
    'Some trials come from the journal of an earlier release, which recorded less. The scores count them, but notices ' +
    'cannot, and scores as buyer and as seller are left out. For those, run again with another --out.',
};
