import type { BookOrder, Lottery, Quote, Round } from '../../../sdk/index.js';
import { byId, sortBy } from '../ranking.js';

/** An order that Chain has taken in. */
export interface Entry extends Quote {
  readonly order: BookOrder;
  readonly ticket: number;
  /** The worst price of the periods that it skipped (q in the paper): a floor for a buyer, a cap for a seller. */
  admissionPrice: number;
  /** Its draw in the period being cleared. Forks share entries, so this and `fate` mean nothing afterwards. */
  draw: number;
  fate: 'wins' | 'waits' | 'loses';
}

export interface EntryRound extends Round<Record<string, unknown>, unknown> {
  readonly bids: readonly Entry[];
  readonly asks: readonly Entry[];
}

export function entryOf(order: BookOrder, ticket: number): Entry {
  const { trader, side, value } = order;
  const admissionPrice = side === 'buyer' ? 0 : Infinity;
  return { trader, side, value, order, ticket, admissionPrice, draw: 0.5, fate: 'loses' };
}

const byDraw = (a: Entry, b: Entry): number => a.draw - b.draw || byId(a, b);

export function sortByLottery(entries: Entry[], lottery: Lottery, period: number): void {
  for (let at = 0; at < entries.length; at++) entries[at].draw = lottery.draw(entries[at].ticket, period);
  sortBy(entries, byDraw);
}

export function letWait(entries: readonly Entry[]): void {
  for (let at = 0; at < entries.length; at++) entries[at].fate = 'waits';
}

export function worseForTrader({ side }: Entry, price: number, other: number): number {
  return side === 'buyer' ? Math.max(price, other) : Math.min(price, other);
}
