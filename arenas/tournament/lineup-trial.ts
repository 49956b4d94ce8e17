import { trialSeed } from '../../engine/chance.js';
import { dealHands, playContest, type Markets } from '../../engine/market/contest.js';
import { scoreAgents, scoreMarket, type AgentScore, type MarketScore } from '../../engine/market/score.js';
import { marketsOf, type MarketSource } from '../market-source.js';
import type { TrialKind } from '../trials/trial.js';

/** The entrant who holds each of a market's equal hands of traders. An entrant may hold several. */
export type Lineup = readonly number[];

/** Trial t of lineup l has the index t × lineups + l. */
export interface LineupSetup {
  readonly source: MarketSource;
  readonly seed: number;
  readonly lineups: readonly Lineup[];
}

/** How one entrant did over a whole rotation. */
export interface Performance extends Pick<AgentScore, 'traders' | 'traded' | 'totalWait' | 'faults'> {
  readonly entrant: number;
  /** What the market's traders would earn in all at this entrant's rate, as a share of the optimum. */
  readonly score: number | null;
  readonly firstFault: string | null;
}

export interface LineupResult extends Pick<MarketScore, 'allocative' | 'net' | 'revenue'> {
  /** One for each entrant in the lineup, in order of first appearance. */
  readonly performances: readonly Performance[];
}

/** Adds from the smallest up, so that the same numbers in any order give the same total. */
const total = (numbers: readonly number[]): number =>
  numbers.toSorted((a, b) => a - b).reduce((sum, number) => sum + number, 0);

/** The lineups of a trial follow one another, and share its markets. */
const latest = new WeakMap<MarketSource, Markets>();

function marketsOfTrial({ source, seed }: LineupSetup, trial: number): Markets {
  const wanted = trialSeed(seed, trial);
  const known = latest.get(source);
  const markets = known?.seed === wanted ? known : marketsOf(source, wanted);
  latest.set(source, markets);
  return markets;
}

/** Plays one market once for each hand, passing the hands round, so that every place plays every trader. */
export const trialKind: TrialKind<LineupSetup, LineupResult> = {
  module: import.meta.url,
  async run(setup, index, _plugins, afresh) {
    const markets = marketsOfTrial(setup, Math.floor(index / setup.lineups.length));
    const lineup = setup.lineups[index % setup.lineups.length];
    const present = [...new Set(lineup)];
    const seats = present.length === 1 ? [0] : lineup.map((entrant) => present.indexOf(entrant));
    const plays: { market: MarketScore; agents: AgentScore[] }[] = [];
    for (const rotation of seats.keys()) {
      const played = playContest({
        markets,
        ...(await afresh({ agents: present, mechanism: 0, seed: [markets.seed, rotation] })),
        dealer: dealHands(seats.map((_, hand) => seats[(hand + rotation) % seats.length])),
        rotation,
      });
      plays.push({ market: scoreMarket(played), agents: scoreAgents(played) });
    }

    const { optimum } = markets.scored;
    const meanShare = (field: 'allocative' | 'net' | 'revenue'): number | null =>
      optimum > 0 ? total(plays.map(({ market }) => market[field] ?? 0)) / plays.length : null;
    const performances = present.map((entrant, seat) => {
      const scores = plays.map((play) => play.agents[seat]);
      const sum = (field: 'traders' | 'traded' | 'totalWait' | 'faults' | 'utility'): number =>
        total(scores.map((score) => score[field]));
      const hands = seats.filter((holder) => holder === seat).length;
      return {
        entrant,
        score: optimum > 0 ? sum('utility') / hands / optimum : null,
        traders: sum('traders'),
        traded: sum('traded'),
        totalWait: sum('totalWait'),
        faults: sum('faults'),
        firstFault: scores.find(({ firstFault }) => firstFault !== null)?.firstFault ?? null,
      };
    });
    return {
      allocative: meanShare('allocative'),
      net: meanShare('net'),
      revenue: meanShare('revenue'),
      performances,
    };
  },
};

/** Plays every lineup in every trial under one mechanism, and folds the results in order. */
export type PlayLineups = (
  stage: string,
  lineups: readonly Lineup[],
  fold: (result: LineupResult, lineup: number) => void,
) => Promise<void>;
