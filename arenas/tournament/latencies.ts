import type { Contestant } from '../../engine/internal.js';
import type { Entrant } from './entrants.js';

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
  agents: readonly Contestant[],
  places: readonly number[],
  { latencies }: Latencies,
): Contestant[] => agents.map((agent, seat) => ({ ...agent, latency: latencies?.[places[seat]] }));
