import type { AuctionPeriod, BookOrder } from '../../sdk/index.js';
import type { PlacedOrder } from './placed-order.js';

export const NONE: readonly never[] = [];

/** A period's book before clearing, or a function that lists it, where a copy would be costly. */
export type Before = readonly PlacedOrder[] | (() => readonly PlacedOrder[]);

export const listOf = (before: Before): readonly PlacedOrder[] =>
  typeof before === 'function' ? before() : before;

/** A period as a mechanism with `keepsBook` is given it: the book is listed only if it is read. */
export class LazyPeriod implements AuctionPeriod {
  readonly #before: Before;
  #book: readonly BookOrder[] | undefined;

  constructor(
    before: Before,
    readonly period: number,
    readonly arrivals: readonly BookOrder[],
    readonly revised?: readonly BookOrder[],
    readonly removed?: readonly string[],
  ) {
    this.#before = before;
  }

  get book(): readonly BookOrder[] {
    return (this.#book ??= listOf(this.#before).slice());
  }

  /** A wrapper may change the period before it passes it on. */
  set book(book: readonly BookOrder[]) {
    this.#book = book;
  }
}

/** The live orders of a market. A clearing calls `show`, then `before`, then `take` for each decision, then `close`. */
export interface OrderBook {
  place(order: PlacedOrder): void;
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
