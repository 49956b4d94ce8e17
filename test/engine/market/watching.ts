import { ignoreElements, map, merge, tap } from 'rxjs';
import { defineAgent } from '../../../sdk/index.js';

export const orderOf = ({ id, departure, value }) => ({ trader: id, departure, value });

export const honestly = (market) => market.arrivals$.pipe(map(orderOf));

export const agentOf = (strategy, name = 'tested') => defineAgent({ name, create: () => strategy });

/** An agent that also notes every event that reaches it, and the period in which it did. */
export function watching(strategy = honestly, name = 'watcher') {
  const seen = [];
  const noted = (market, stream) =>
    market[`${stream}$`].pipe(
      tap((event) => seen.push({ stream, at: market.period, event: structuredClone(event) })),
      ignoreElements(),
    );
  const streams = ['ticks', 'books', 'fills', 'arrivals', 'outcomes'];
  return {
    agent: agentOf(
      (market) => merge(...streams.map((stream) => noted(market, stream)), strategy(market)),
      name,
    ),
    seen,
    on: (wanted) => seen.filter(({ stream }) => stream === wanted),
  };
}
