import { truthful } from '../../../agents/index.js';
import { configure, type MarketEvent } from '../../../engine/index.js';
import type { Markets } from '../../../engine/internal.js';
import { createRandom, type Agent } from '../../../sdk/index.js';
import { playFresh } from '../../core/markets/play.js';
import { sampleRounds, type Round } from '../../core/markets/sample-rounds.js';
import { agentEvidence, type AgentEvidence } from '../../report/notices/evidence.js';
import type { WithFreshPlugins } from '../../core/trials/trial.js';
import { endingOf, periodsPlayed } from '../../core/lies/whole-replay.js';
import type { Claim, Ending } from '../../core/lies/lie.js';

/** A valid order or withdrawal, with the period in which it was taken. */
export type SentOrder = Extract<MarketEvent, { type: 'order' }>;

/** A trader who followed a strategy. */
export interface Deviator {
  readonly trader: number;
  /** Its last valid order, if it had one. */
  readonly claim: Claim | undefined;
  /** All its valid orders. They are kept only where it may have revised one, and is to be replayed alone. */
  readonly orders: readonly SentOrder[];
  readonly toldTruth: boolean;
  ending: Ending;
}

export interface PlayedRound {
  readonly weight: number;
  readonly deviators: readonly Deviator[];
  readonly faults: number;
  readonly firstFault: string | undefined;
  readonly evidence: AgentEvidence;
}

/** A small market is played again with other deviators, until this many traders and periods have been played. */
const TRIAL_SIZE = 4000;
const OTHERS = { ...configure<Agent>(truthful), label: 'the truthful others' };

export const deviatorCount = (holders: number, share: number): number =>
  Math.min(holders, Math.max(1, Math.round(share * holders)));

/**
 * Spaces the deviators evenly in order of arrival, so that they meet as little as their number allows. Every
 * holder is as likely as any other to be one, and each round takes the neighbours of the last round's.
 */
export function spacedDeviators(holders: number, share: number, seed: number): (round: number) => number[] {
  const length = deviatorCount(holders, share);
  const start = createRandom(seed, 'deviators').integer(0, holders - 1);
  return (round) =>
    Array.from({ length }, (_, turn) => (start + round + Math.floor((turn * holders) / length)) % holders);
}

export function deviatorRounds({ scored, seed }: Markets, share: number): ReturnType<typeof sampleRounds> {
  const most = Math.floor(TRIAL_SIZE / (scored.size + periodsPlayed(scored)));
  return sampleRounds(
    scored,
    seed,
    {
      seat: 1,
      count: (holders) => deviatorCount(holders, share),
      groups: (holders, from) => spacedDeviators(holders, share, from),
    },
    { equal: most, unequal: most },
  );
}

/** Plays the market once for each round, in which the deviators follow the batch's agent at this index. */
export async function playDeviators(
  {
    markets,
    rounds,
    agent,
    alone,
    isFirst,
  }: { markets: Markets; rounds: readonly Round[]; agent: number; alone: boolean; isFirst: boolean },
  withFresh: WithFreshPlugins,
): Promise<PlayedRound[]> {
  const results: PlayedRound[] = [];
  for (const { index: rotation, assigner, traders, weight } of rounds) {
    const sent = new Map(traders.map((trader) => [markets.scored.ids[trader], [] as SentOrder[]]));
    const keep = (event: MarketEvent): void =>
      void (event.type === 'order' && sent.get(event.trader)?.push(event));
    const played = await playFresh(
      withFresh,
      { agents: [agent], mechanism: 0, seed: [markets.seed, rotation], isFirst: isFirst && rotation === 0 },
      ({ agents, mechanism }) => {
        const onEvent = alone && mechanism.plugin.visibility === 'open' ? keep : undefined;
        return {
          markets,
          mechanism,
          agents: [OTHERS, ...agents],
          assigner,
          rotation,
          onEvent,
          skipBooks: true,
        };
      },
    );
    const { ledger, agentStats, population } = played;
    const deviators = traders.map((trader) => ({
      trader,
      claim: ledger.lastClaim(trader),
      orders: sent.get(population.ids[trader])!,
      toldTruth: ledger.toldTruth(trader),
      ending: endingOf(ledger, trader),
    }));
    const { faults, firstFault } = agentStats[1];
    results.push({ weight, deviators, faults, firstFault, evidence: agentEvidence(played)[1] });
  }
  return results;
}
