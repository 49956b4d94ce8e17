import { assignGroups, type MarketSpec } from '../../engine/internal.js';
import { playFresh } from '../core/markets/play.js';
import { marketsOfTrial, type MarketSource } from '../core/markets/source.js';
import type { TrialKind } from '../core/trials/trial.js';
import { fieldResultOf, performanceOf, scorePlay, type FieldResult, type ScoredPlay } from './performance.js';
import type { Entrant } from './entrants.js';

/** The entrant who holds each of a market's equal hands of traders. An entrant may hold several. */
export type Lineup = readonly number[];

/** Trial t of lineup l has the index t × lineups + l. */
interface LineupSetup extends Latencies {
  readonly source: MarketSource;
  readonly seed: number;
  readonly lineups: readonly Lineup[];
}

/**
 * Plays one market once for each hand, rotating the hands, so that every seat plays every trader.
 * Performances are in order of first appearance in the lineup.
 */
export const lineupTrial: TrialKind<LineupSetup, FieldResult> = {
  id: 'tournament/lineup-trial',
  async run(setup, index, { scenario }, withFresh) {
    const markets = marketsOfTrial(
      setup.source,
      setup.seed,
      Math.floor(index / setup.lineups.length),
      scenario,
    );
    const lineup = setup.lineups[index % setup.lineups.length];
    const present = [...new Set(lineup)];
    const seats = present.length === 1 ? [0] : lineup.map((entrant) => present.indexOf(entrant));
    const plays: ScoredPlay[] = [];
    for (const rotation of seats.keys()) {
      const assigner = assignGroups(seats.map((_, group) => seats[(group + rotation) % seats.length]));
      const selection = {
        agents: present,
        mechanism: 0,
        seed: [markets.seed, rotation],
        isFirst: index === 0 && rotation === 0,
      };
      plays.push(
        scorePlay(
          await playFresh(withFresh, selection, ({ agents, mechanism }) => ({
            agents: delayed(agents, present, setup),
            mechanism,
            markets,
            assigner,
            rotation,
          })),
        ),
      );
    }
    const groupsOf = (seat: number): number => seats.filter((holder) => holder === seat).length;
    return fieldResultOf(
      plays,
      present.map((entrant, seat) => performanceOf(plays, seat, entrant, groupsOf(seat))),
    );
  },
};

/** Plays every lineup in every trial under one mechanism, and folds the results in order. */
export type PlayLineups = (
  stage: string,
  lineups: readonly Lineup[],
  fold: (result: FieldResult, lineup: number) => void,
) => Promise<void>;

/** The part of a batch's setup that says who is late. */
export interface Latencies {
  /** By the agent's place in the batch. It is absent if nobody is late, so that older journals still match. */
  readonly latencies?: readonly number[];
}

export function latenciesOf(entrants: readonly Entrant[]): Latencies {
  const latencies = entrants.map(({ config }) => config.latency ?? 0);
  return latencies.some(Boolean) ? { latencies } : {};
}

/** Gives the agents of one play their latencies. `places` are theirs in the batch. */
export const delayed = (
  agents: MarketSpec['agents'],
  places: readonly number[],
  { latencies }: Latencies,
): MarketSpec['agents'] => agents.map((agent, seat) => ({ ...agent, latency: latencies?.[places[seat]] }));
