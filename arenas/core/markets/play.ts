import { truthful } from '../../../agents/truthful.js';
import {
  playing,
  playTruthfully,
  waitIfNeeded,
  type MarketSpec,
  type PlayedMarket,
} from '../../../engine/internal.js';
import type { PlayPlugins, PlaySelection, WithFreshPlugins } from '../trials/trial.js';
import { checkRepeats } from './repeats.js';

/**
 * Plays the training markets and the scored one, and gives a promise only if an agent waits. It is faster where
 * the built-in `truthful` acts for everybody and nobody observes the bus.
 */
export function playField(spec: MarketSpec): PlayedMarket | Promise<PlayedMarket> {
  const { markets, mechanism, agents, onEvent, onFill } = spec;
  const [{ plugin, label, latency }] = agents;
  if (agents.length > 1 || plugin !== truthful || latency || onEvent) return waitIfNeeded(playing(spec));
  return playTruthfully({ population: markets.scored, mechanism, seed: markets.seed, label, onFill });
}

/**
 * Plays a market with plugins whose files have just run from the top.
 *
 * @param isFirst - Whether it is the first of its kind in a batch. Only there are agents checked for repeating themselves.
 */
export function playFresh(
  withFresh: WithFreshPlugins,
  { isFirst, ...selection }: PlaySelection & { readonly isFirst: boolean },
  specOf: (plugins: PlayPlugins) => MarketSpec,
): Promise<PlayedMarket> {
  const play = (change: (spec: MarketSpec) => MarketSpec): Promise<PlayedMarket> =>
    withFresh(selection, (plugins) => playField(change(specOf(plugins))));
  return isFirst ? checkRepeats(play) : play((spec) => spec);
}
