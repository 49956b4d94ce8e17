import { truthful } from '../../../agents/index.js';
import { configure } from '../../../engine/configure.js';
import { holderCount, playContest, type Dealer, type Markets } from '../../../engine/market/contest.js';
import type { Ledger } from '../../../engine/market/ledger.js';
import type { PlayedMarket } from '../../../engine/market/play-market.js';
import { Sum } from '../../../engine/sum.js';
import type { Population } from '../../../engine/traders/population.js';
import { createRandom, type Agent } from '../../../sdk/index.js';
import { agentEvidence, summed, type AgentEvidence } from '../../common/notices/evidence.js';
import type { Afresh, TrialKind } from '../../common/trials/trial.js';
import { gainOver } from '../gain.js';
import { marketsAt, type AuditSource } from '../markets.js';
import { endingOf, periodsPlayed, replayWhole } from '../replay/whole-replay.js';
import { bestSurpluses } from '../surpluses.js';

interface AverageSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly share: number;
}

/** How one strategy did in one trial. Gains are shares of the optimum per trader. */
export interface Deviation {
  /** The mean over its traders. */
  readonly gain: number;
  /** The largest gain or loss of any one of them. */
  readonly largest: number;
  /** The largest surplus that any trader of the market could have with a partner. */
  readonly stake: number;
  readonly traders: number;
  /** How many deviated, if an owner's traders count as one. Absent without owners. */
  readonly holders?: number;
  /** Those whose best possible surplus is of the same order of magnitude as the stake. */
  readonly staked: number;
  /** Those who traded, with the truth or with the strategy. */
  readonly traded: number;
  readonly gained: number;
  readonly lost: number;
  /** False if every trader's last order was the truth, and it changed nobody's utility. */
  readonly lied: boolean;
  readonly faults: number;
  readonly firstFault: string | null;
  readonly evidence?: AgentEvidence;
}

/** A small market is played again with other deviators, until this many traders and periods have been played. */
const TRIAL_SIZE = 4000;
/** A surplus of at least this share of the largest counts as being of the same order of magnitude. */
const SAME_ORDER = 0.1;
const OTHERS = { ...configure<Agent>(truthful), label: 'the truthful others' };

const deviatorCount = (size: number, share: number): number =>
  Math.min(size, Math.max(1, Math.round(share * size)));

/**
 * Spaces the deviators evenly in order of arrival, so that they meet as little as their number allows. Every
 * trader is as likely as any other to be one, and each round takes the neighbours of the last round's.
 */
export function deviators(size: number, share: number, seed: number, round: number): number[] {
  const count = deviatorCount(size, share);
  const start = createRandom(seed, 'deviators').integer(0, size - 1) + round;
  return Array.from({ length: count }, (_, turn) => (start + Math.floor((turn * size) / count)) % size);
}

function roundsFor(population: Population, share: number): number {
  const { size } = population;
  const holders = holderCount(population);
  const disjoint = Math.floor(holders / deviatorCount(holders, share));
  return Math.max(1, Math.min(disjoint, Math.floor(TRIAL_SIZE / (size + periodsPlayed(population)))));
}

function dealerOf(share: number, round: number): Dealer {
  return ({ size }, seed) => {
    const deal = new Uint16Array(size);
    for (const trader of deviators(size, share, seed, round)) deal[trader] = 1;
    return deal;
  };
}

interface Comparison {
  readonly markets: Markets;
  readonly afresh: Afresh;
  readonly baseline: Ledger;
  readonly share: number;
  /** Each trader's best surplus, and the largest of those. */
  readonly surpluses: Float64Array;
  readonly stake: number;
}

async function deviate(comparison: Comparison, agent: number): Promise<Deviation> {
  const { markets, afresh, baseline, share, surpluses, stake } = comparison;
  const population = markets.scored;
  const rounds = roundsFor(population, share);
  const play = (round: number): Promise<PlayedMarket> =>
    afresh({ agents: [agent], mechanism: 0, seed: [markets.seed, round] }, ({ agents, mechanism }) =>
      playContest({
        markets,
        mechanism,
        agents: [OTHERS, ...agents],
        dealer: dealerOf(share, round),
        rotation: round,
      }),
    );
  const total = new Sum();
  const counts = { traders: 0, staked: 0, traded: 0, gained: 0, lost: 0, faults: 0 };
  let largest = 0;
  let firstFault: string | null = null;
  let evidence: AgentEvidence | undefined;
  let lied = false;
  for (let round = 0; round < rounds; round++) {
    const played = await play(round);
    const { ledger, deal, conduct } = played;
    counts.faults += conduct[1].faults;
    firstFault ??= conduct[1].firstFault ?? null;
    evidence = summed(evidence, agentEvidence(played)[1]);
    for (let trader = deal.indexOf(1); trader >= 0; trader = deal.indexOf(1, trader + 1)) {
      const value = population.values[trader];
      const claimed = ledger.lastClaim(trader)?.value ?? value;
      const gain = gainOver(endingOf(baseline, trader), endingOf(ledger, trader), value, claimed);
      total.add(gain);
      largest = Math.max(largest, Math.abs(gain));
      counts.traders++;
      lied ||= gain !== 0 || !ledger.toldTruth(trader);
      if (surpluses[trader] >= SAME_ORDER * stake) counts.staked++;
      if (baseline.traded(trader) || ledger.traded(trader)) counts.traded++;
      if (gain > 0) counts.gained++;
      else if (gain < 0) counts.lost++;
    }
  }
  const unit = population.optimum / population.size;
  const gain = total.total / counts.traders / unit;
  const holders = population.owners && rounds * deviatorCount(holderCount(population), share);
  return {
    gain,
    largest: largest / unit,
    stake: stake / unit,
    ...counts,
    holders,
    lied,
    firstFault,
    evidence,
  };
}

/** Compares each strategy with the truth in one market. The result is `null` if its optimum is 0. */
export const trialKind: TrialKind<AverageSetup, Deviation[] | null> = {
  module: 'audit/average/average-trial',
  async run({ source, seed, share }, index, { agents, scenario }, afresh) {
    const markets = marketsAt(source, seed, index, scenario);
    const population = markets.scored;
    if (population.optimum === 0) return null;
    const baseline = await afresh({ agents: [], mechanism: 0, seed: [markets.seed, 0] }, ({ mechanism }) =>
      replayWhole({ mechanism, population, seed: markets.seed }),
    );
    const surpluses = bestSurpluses(population, 0);
    const stake = surpluses.reduce((most, surplus) => Math.max(most, surplus), 0);
    const deviations: Deviation[] = [];
    for (const agent of agents.keys())
      deviations.push(await deviate({ markets, afresh, baseline, share, surpluses, stake }, agent));
    return deviations;
  },
};
