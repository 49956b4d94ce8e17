import { truthful, zip } from '../../../agents/index.js';
import { configure, mechanisms, type Configured, type MarketEvent } from '../../../engine/index.js';
import {
  compareIds,
  distinctLabels,
  fixedMarkets,
  playing,
  populationOf,
  type PlayedMarket,
  type Waiting,
} from '../../../engine/internal.js';
import type { Agent, Mechanism } from '../../../sdk/index.js';
import type { MarketInput } from './outcome.js';

/** The plugin being checked. */
export type Subject = { readonly agent: Configured<Agent> } | { readonly mechanism: Configured<Mechanism> };

const EXTRAS: Record<string, Agent> = { truthful, zip };

/** Plays a market as `run` would, so that a failure can be replayed there. */
export function play(
  subject: Subject,
  input: MarketInput,
  onEvent?: (event: MarketEvent) => void,
  explains = false,
): Waiting<PlayedMarket> {
  const { traders, patience, seed } = input;
  const agents = input.agents.map((name) => configure(EXTRAS[name]));
  if ('agent' in subject) agents.unshift(subject.agent);
  agents.sort((a, b) => compareIds(a.label, b.label));
  const labels = distinctLabels(agents.map(({ label }) => label));
  return playing({
    markets: fixedMarkets(populationOf(traders, { patience }), seed),
    mechanism: 'mechanism' in subject ? subject.mechanism : configure(mechanisms[input.mechanism as string]),
    agents: agents.map((agent, index) => ({ ...agent, label: labels[index] })),
    onEvent,
    explain: explains ? () => true : undefined,
  });
}

function lineOf(event: MarketEvent): string | undefined {
  const { period } = event;
  switch (event.type) {
    case 'order':
      if (event.withdraw) return `a withdrawal for ${event.trader} in period ${period}`;
      return `an order for ${event.trader} in period ${period} (value ${event.value}, departure ${event.departure})`;
    case 'fill':
      return `${event.buyer} paying ${event.buyerPrice} and ${event.seller} receiving ${event.sellerPrice} in period ${period}`;
    case 'outcome':
      return event.status === 'traded' ? undefined : `${event.trader} (${event.status}) in period ${period}`;
    default:
      return undefined;
  }
}

/** Everything that the plugins decided in a market, in words. */
export function* transcript(subject: Subject, input: MarketInput, explains = false): Waiting<string[]> {
  const lines: string[] = [];
  yield* play(
    subject,
    input,
    (event) => {
      const line = lineOf(event);
      if (line) lines.push(line);
    },
    explains,
  );
  return lines;
}

/** The first difference between two transcripts, if there is one. */
export function difference(one: readonly string[], other: readonly string[]): string | undefined {
  for (let at = 0; at < Math.max(one.length, other.length); at++) {
    if (one[at] !== other[at]) return `first ${one[at] ?? 'nothing'}, then ${other[at] ?? 'nothing'}`;
  }
  return undefined;
}
