import type { PluginTraits } from '../../core/plugins/choice.js';
import { listed, plural } from '../../core/format.js';
import type { AgentEvidence, MarketEvidence } from './evidence.js';

export interface ObservedAgent {
  /** The name that is shown to the user. */
  readonly name: string;
  readonly traits: PluginTraits;
  /** Undefined for trials from the journal of an earlier release. */
  readonly evidence: AgentEvidence | undefined;
}

/** All the plays of some agents under one mechanism, in one kind of market. */
export interface PlayEvidence {
  /** The name that is shown to the user. */
  readonly mechanism: string;
  readonly traits: PluginTraits;
  /** The point of a sweep, such as `patience 2`. */
  readonly point?: string;
  readonly patience: number;
  readonly market: MarketEvidence | undefined;
  readonly agents: readonly ObservedAgent[];
}

export type Place = Pick<PlayEvidence, 'mechanism' | 'point'>;

/** Where something was seen: "greedy and blum", or "blum at patience 2, and at 3 other points". */
export function placesOf(seen: readonly Place[]): string {
  const [{ mechanism, point }] = seen;
  if (point === undefined) return listed(seen.map((play) => play.mechanism));
  return `${mechanism} at ${point}${seen.length > 1 ? ` (and at ${plural(seen.length - 1, 'other point')})` : ''}`;
}

/** Groups items by a key, in order of first appearance. */
export function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}
