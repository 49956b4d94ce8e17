import { BEST_BID } from '../../../engine/internal.js';
import type { BookOrder } from '../../../sdk/index.js';
import type { Orders, RuleBench } from './rule-bench.js';

/** How far to either side of a threshold a value is tried, as a share of it. */
const NUDGE = 1e-6;

/** What would have happened had one trader claimed another value. */
interface Alternative {
  readonly value: number;
  readonly orders: Orders;
  /** The trader's price, if it wins. */
  readonly price: number | undefined;
}

/** The value with which Chain tries a newcomer in a past round. */
export const bestValue = ({ side }: BookOrder): number => (side === 'buyer' ? BEST_BID : 0);

export function withValue(orders: Orders, changed: BookOrder, value: number): Orders {
  if (value === changed.value) return orders;
  return orders.map((order) => (order === changed ? { ...order, value } : order));
}

/**
 * Tries one trader at, beside and between every value at which its fate could change: the other orders'
 * values, history's, the prices that it meets, and the extremes. Round numbers come first, for the messages.
 */
export function alternatives(bench: RuleBench, order: BookOrder): Alternative[] {
  const tried = new Map<number, Alternative>();
  const attempt = (value: number): void => {
    if (tried.has(value) || value > BEST_BID) return;
    const orders = withValue(bench.orders, order, value);
    tried.set(value, { value, orders, price: bench.winners(orders).get(order.trader) });
  };
  const { history, prior } = bench.input;
  const known = [order, ...bench.orders, ...history.flat()].map(({ value }) => value);
  for (const value of [...known, 0, prior.typical, 2 * prior.max, bestValue(order)]) attempt(value);
  for (const { price } of [...tried.values()]) if (price !== undefined) attempt(price);

  const thresholds = [...tried.keys()].filter((value) => value <= 2 * prior.max).sort((a, b) => a - b);
  for (let at = 1; at < thresholds.length; at++) attempt((thresholds[at - 1] + thresholds[at]) / 2);
  for (const value of thresholds) {
    attempt(Number((value * (1 - NUDGE)).toPrecision(12)));
    attempt(Number((value * (1 + NUDGE)).toPrecision(12)));
  }
  return [...tried.values()];
}
