import type { AgentScore, MarketScore } from '../../engine/index.js';
import { scoreAgents, scoreMarket, type PlayedMarket } from '../../engine/internal.js';
import { evidenceOf, summed, type AgentEvidence, type Evidence } from '../report/notices/evidence.js';

/** How one entrant did in one trial. The journal of an earlier release lacks the optional fields. */
export interface Performance extends Pick<AgentScore, 'traders' | 'traded' | 'totalWait' | 'faults'> {
  readonly entrant: number;
  /** What the market's traders would earn in all at this entrant's rate, as a share of the optimum. */
  readonly score: number | null;
  /** The part of the score that its buyers earned. */
  readonly asBuyer?: number | null;
  readonly firstFault: string | null;
  readonly evidence?: AgentEvidence;
}

/** How one market went, over all its plays. */
export interface FieldResult extends Pick<MarketScore, 'allocative' | 'net' | 'revenue'> {
  readonly performances: readonly Performance[];
  readonly evidence?: Evidence['market'];
}

/** All that is kept of a play. */
export interface ScoredPlay {
  readonly market: MarketScore;
  readonly agents: readonly AgentScore[];
  readonly evidence: Evidence;
}

export const scorePlay = (played: PlayedMarket): ScoredPlay => ({
  market: scoreMarket(played),
  agents: scoreAgents(played),
  evidence: evidenceOf(played),
});

/** Adds from the smallest up, so that the same numbers in any order give the same total. */
const total = (numbers: readonly number[]): number =>
  numbers.toSorted((a, b) => a - b).reduce((sum, number) => sum + number, 0);

/**
 * Sums up the agent in one seat.
 *
 * @param coverage - How many times, over these plays, it acted for as many traders as the market has.
 */
export function performanceOf(
  plays: readonly ScoredPlay[],
  seat: number,
  entrant: number,
  coverage: number,
): Performance {
  const { optimum } = plays[0].market;
  const scores = plays.map(({ agents }) => agents[seat]);
  const sum = (field: 'traders' | 'traded' | 'totalWait' | 'faults' | 'utility' | 'buyerUtility'): number =>
    total(scores.map((score) => score[field]));
  const scoreOf = (utility: number): number | null => (optimum > 0 ? utility / coverage / optimum : null);
  return {
    entrant,
    score: scoreOf(sum('utility')),
    asBuyer: scoreOf(sum('buyerUtility')),
    traders: sum('traders'),
    traded: sum('traded'),
    totalWait: sum('totalWait'),
    faults: sum('faults'),
    firstFault: scores.find(({ firstFault }) => firstFault !== null)?.firstFault ?? null,
    evidence: plays.map(({ evidence }) => evidence.agents[seat]).reduce(summed),
  };
}

export function fieldResultOf(
  plays: readonly ScoredPlay[],
  performances: readonly Performance[],
): FieldResult {
  const meanShare = (field: 'allocative' | 'net' | 'revenue'): number | null =>
    plays[0].market.optimum > 0 ? total(plays.map(({ market }) => market[field] ?? 0)) / plays.length : null;
  return {
    allocative: meanShare('allocative'),
    net: meanShare('net'),
    revenue: meanShare('revenue'),
    performances,
    evidence: plays.map(({ evidence }) => evidence.market).reduce(summed),
  };
}
