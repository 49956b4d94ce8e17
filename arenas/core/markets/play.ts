import { truthful } from '../../../agents/truthful.js';
import { playContest, playTruthfully, type Contest, type PlayedMarket } from '../../../engine/internal.js';

/** As {@link playContest}, but faster where the built-in `truthful` acts for everybody and nobody observes the bus. */
export function playField(contest: Contest): PlayedMarket {
  const { markets, mechanism, agents, onEvent, onFill } = contest;
  const [{ plugin, label, latency }] = agents;
  if (agents.length > 1 || plugin !== truthful || latency || onEvent) return playContest(contest);
  return playTruthfully({ population: markets.scored, mechanism, seed: markets.seed, label, onFill });
}
