import type { MarketEvent } from '../../../engine/index.js';
import type { Population } from '../../../engine/internal.js';

/** A valid order or withdrawal, as the market took it. */
export interface FieldOrder {
  /** The trader's index in its population. */
  readonly trader: number;
  readonly period: number;
  /** Earlier than `period` for a revision. */
  readonly arrival: number;
  readonly departure: number;
  readonly value: number;
  readonly withdraw: boolean;
  /** Whether the trader sent nothing before this, and nothing after it. */
  readonly first: boolean;
  last: boolean;
}

/** An observer that adds a market's orders to a list, so that replays can send them again without their agents. */
export function recordOrders(population: Population, orders: FieldOrder[]): (event: MarketEvent) => void {
  const latest = new Map<string, FieldOrder>();
  return (event) => {
    if (event.type !== 'order') return;
    const { period, departure, value, withdraw = false } = event;
    const before = latest.get(event.trader);
    if (before) before.last = false;
    const trader = before?.trader ?? population.indexOf(event.trader)!;
    const arrival = before && !before.withdraw ? before.arrival : period;
    const order = { trader, period, arrival, departure, value, withdraw, first: !before, last: true };
    latest.set(event.trader, order);
    orders.push(order);
  };
}
