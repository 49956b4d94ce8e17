import type { BookOrder } from '../../../sdk/index.js';
import { listed } from '../../core/format.js';
import type { MarketInput, RoundInput } from './outcome.js';

const TRADER_COLUMNS = ['id', 'side', 'arrival', 'departure', 'value'] as const;

function marketLines({ mechanism, agents, patience, seed, traders }: MarketInput): string[] {
  const under = mechanism === null ? '' : `, under ${mechanism}`;
  const company = agents.length === 0 ? '' : `, with the agent ${listed(agents)}`;
  return [
    `Patience ${patience}, seed ${seed}${under}${company}:`,
    TRADER_COLUMNS.join(','),
    ...traders.map((trader) => TRADER_COLUMNS.map((column) => trader[column]).join(',')),
  ];
}

function roundLines({ period, bids, asks, history, prior, seed }: RoundInput): string[] {
  const active = ({ trader, value, departure }: BookOrder): string =>
    `${trader} at ${value}${departure === period ? ' (departs now)' : ''}`;
  const past = ({ side, value, departure }: BookOrder): string =>
    `a ${side} at ${value} (departure ${departure})`;
  return [
    `Period ${period}, seed ${seed}, prior ${prior.typical} (${prior.min} to ${prior.max}):`,
    `bids: ${bids.map(active).join(', ') || 'none'}`,
    `asks: ${asks.map(active).join(', ') || 'none'}`,
    ...history.flatMap((left, at) =>
      left.length > 0 ? [`left before period ${at + 1}: ${left.map(past).join(', ')}`] : [],
    ),
  ];
}

/** A failing input as lines of text. Those of a market, after the first, are a trader file. */
export function inputLines(input: MarketInput | RoundInput): string[] {
  return input.kind === 'market' ? marketLines(input) : roundLines(input);
}
