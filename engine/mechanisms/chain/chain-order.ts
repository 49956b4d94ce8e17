import type { BookOrder, Lottery, Quote, Round } from '../../../sdk/index.js';
import { byId, sortBy } from '../ranking.js';

/** An order, with what Chain notes about it. */
export interface ChainOrder extends Quote {
  readonly placed: BookOrder;
  readonly ticket: number;
  /** The worst price of the periods that it skipped (q in the paper): a floor for a buyer, a cap for a seller. */
  admissionPrice: number;
  /** Its draw in the period being cleared. Forks share these objects, so this and `fate` mean nothing afterwards. */
  draw: number;
  fate: 'wins' | 'waits' | 'loses';
}

export interface ChainRound extends Round<Record<string, unknown>, unknown> {
  readonly bids: readonly ChainOrder[];
  readonly asks: readonly ChainOrder[];
}

export function chainOrderOf(placed: BookOrder, ticket: number): ChainOrder {
  const { trader, side, value } = placed;
  const admissionPrice = side === 'buyer' ? 0 : Infinity;
  return { trader, side, value, placed, ticket, admissionPrice, draw: 0.5, fate: 'loses' };
}

const byDraw = (a: ChainOrder, b: ChainOrder): number => a.draw - b.draw || byId(a, b);

export function sortByLottery(orders: ChainOrder[], lottery: Lottery, period: number): void {
  for (let at = 0; at < orders.length; at++) orders[at].draw = lottery.draw(orders[at].ticket, period);
  sortBy(orders, byDraw);
}

export function letWait(orders: readonly ChainOrder[]): void {
  for (let at = 0; at < orders.length; at++) orders[at].fate = 'waits';
}

export function worseForTrader({ side }: ChainOrder, price: number, other: number): number {
  return side === 'buyer' ? Math.max(price, other) : Math.min(price, other);
}
