import type { AuctionPeriod } from '../../sdk/index.js';
import type { PlacedOrder } from './placed-order.js';

export const NONE: readonly never[] = [];

/** A period's book before clearing, or what lists it where a copy would be costly. */
export type Before = readonly PlacedOrder[] | (() => readonly PlacedOrder[]);

/** The live orders of a market. A clearing calls `show`, then `before`, then `take` for each decision, then `close`. */
export interface OrderBook {
  place(order: PlacedOrder): void;
  /** What the mechanism is given. */
  show(period: number): AuctionPeriod;
  before(): Before;
  /** Takes an order out, if it is a live one. */
  take(named: unknown): named is PlacedOrder;
  /** Whether the order has been taken in this clearing. */
  took(order: PlacedOrder): boolean;
  /** Keeps only the orders that wait, and returns those that have expired. */
  close(period: number): readonly PlacedOrder[];
  fork(): OrderBook;
}
