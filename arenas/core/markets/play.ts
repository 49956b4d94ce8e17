import { truthful } from '../../../agents/truthful.js';
import {
  trainAndPlay,
  playTruthfully,
  type MarketSpec,
  type PlayedMarket,
} from '../../../engine/internal.js';

/** As {@link trainAndPlay}, but faster where the built-in `truthful` acts for everybody and nobody observes the bus. */
export function playField(spec: MarketSpec): PlayedMarket {
  const { markets, mechanism, agents, onEvent, onFill } = spec;
  const [{ plugin, label, latency }] = agents;
  if (agents.length > 1 || plugin !== truthful || latency || onEvent) return trainAndPlay(spec);
  return playTruthfully({ population: markets.scored, mechanism, seed: markets.seed, label, onFill });
}
