import type { Population } from './population.js';

/** Who is dealt to an agent as one: an owner, or a trader who has none. They are in order of first arrival. */
export interface Holders {
  readonly length: number;
  /** Whether all have the same number of traders. */
  readonly areEqual: boolean;
  /** A holder's traders. */
  at(holder: number): readonly number[];
}

export function holdersOf({ owners, size }: Pick<Population, 'owners' | 'size'>): Holders {
  if (!owners) return { length: size, areEqual: true, at: (trader) => [trader] };
  const byOwner = new Map<string | number, number[]>();
  owners.forEach((owner, trader) => {
    if (!byOwner.get(owner ?? trader)?.push(trader)) byOwner.set(owner ?? trader, [trader]);
  });
  const holders = [...byOwner.values()];
  return {
    length: holders.length,
    areEqual: holders.every(({ length }) => length === holders[0].length),
    at: (holder) => holders[holder],
  };
}
