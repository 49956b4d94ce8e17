import { Sample } from '../core/statistics.js';
import { PairedScores, pairsOf, type Difference } from '../core/differences.js';
import type { PlayLineups } from './lineup-trial.js';

/** How each pair of entrants did with the market to themselves. */
export interface HeadToHead {
  /** The labels of the matrix's rows and columns. */
  readonly agents: readonly string[];
  /** The row's mean score against the column. The diagonal is `null`. */
  readonly matrix: readonly (readonly (number | null)[])[];
  /** The winner's lead in each pair. */
  readonly differences: readonly Difference[];
}

export async function playHeadToHead(agents: readonly string[], play: PlayLineups): Promise<HeadToHead> {
  const pairs = pairsOf(agents.length);
  const scores = agents.map(() => agents.map(() => new Sample()));
  const paired = pairs.map(([first, second]) => new PairedScores(agents[first], agents[second]));
  await play('head to head', pairs, ({ performances: [first, second] }, pair) => {
    scores[first.entrant][second.entrant].add(first.score);
    scores[second.entrant][first.entrant].add(second.score);
    paired[pair].add(first.score, second.score);
  });
  return {
    agents,
    matrix: scores.map((row) => row.map(({ mean }) => mean)),
    differences: paired.map((pair) => pair.difference(pairs.length)),
  };
}
