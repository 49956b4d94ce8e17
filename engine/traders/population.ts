import type { Prior, Trader } from '../../sdk/index.js';
import { hasDecimals } from '../mechanisms/money.js';
import type { TraderColumns } from './columns.js';
import { offlineOptimum, type Optimum } from './optimum.js';

/** A run of consecutive periods, both ends included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** The traders of one market, with what follows from them alone. It is shared by every play of that market. */
export class Population implements TraderColumns {
  readonly ids: readonly string[];
  readonly buys: Uint8Array;
  readonly arrivals: Float64Array;
  readonly departures: Float64Array;
  readonly values: Float64Array;
  readonly owners: TraderColumns['owners'];
  readonly size: number;
  #optimum: Optimum | undefined;
  #decimals: boolean | undefined;
  #indexes: Map<string, number> | undefined;

  constructor(
    columns: TraderColumns,
    readonly patience: number,
    readonly prior: Prior,
    /** The periods that are played: by default, those within patience + 1 of somebody's stay. */
    readonly spans: readonly Span[] = spansAround(columns, patience + 1),
  ) {
    this.ids = columns.ids;
    this.buys = columns.buys;
    this.arrivals = columns.arrivals;
    this.departures = columns.departures;
    this.values = columns.values;
    this.owners = columns.owners;
    this.size = columns.ids.length;
  }

  get lastPeriod(): number {
    return this.spans.at(-1)?.last ?? 0;
  }

  get decimals(): boolean {
    return (this.#decimals ??= hasDecimals(this.values, this.prior));
  }

  get optimum(): number {
    return (this.#optimum ??= offlineOptimum(this)).surplus;
  }

  get optimalTrades(): number {
    return (this.#optimum ??= offlineOptimum(this)).trades;
  }

  trader(index: number): Trader {
    const trader: { -readonly [Field in keyof Trader]: Trader[Field] } = {
      id: this.ids[index],
      side: this.buys[index] ? 'buyer' : 'seller',
      arrival: unboxed(this.arrivals[index]),
      departure: unboxed(this.departures[index]),
      value: this.values[index],
    };
    const owner = this.owners?.[index];
    if (owner !== undefined) trader.owner = owner;
    return trader;
  }

  traders(): Trader[] {
    return this.ids.map((_, index) => this.trader(index));
  }

  indexOf(id: string): number | undefined {
    if (!this.#indexes) {
      this.#indexes = new Map();
      for (let index = 0; index < this.size; index++) this.#indexes.set(this.ids[index], index);
    }
    return this.#indexes.get(id);
  }
}

/** The same period. Read from a Float64Array it is a float to V8, which would allocate it in every event. */
export const unboxed = (period: number): number => (period < 2 ** 31 ? period | 0 : Math.trunc(period));

function spansAround({ arrivals, departures }: TraderColumns, reach: number): Span[] {
  const spans: { first: number; last: number }[] = [];
  let open: (typeof spans)[number] | undefined;
  for (let index = 0; index < arrivals.length; index++) {
    const first = unboxed(Math.max(1, arrivals[index] - reach));
    const last = unboxed(departures[index] + reach);
    if (open && first <= open.last + 1) open.last = Math.max(open.last, last);
    else spans.push((open = { first, last }));
  }
  return spans;
}

/** A market's holders, by first arrival. A holder is an owner, or a trader who has none, and goes to one agent whole. */
export interface Holders {
  readonly length: number;
  /** Whether all holders have the same number of traders. */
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
