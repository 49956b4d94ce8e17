import type { AuctionPeriod } from '../../sdk/index.js';
import { sortById } from '../mechanisms/ranking.js';
import { LazyPeriod, NONE, type Before, type OrderBook } from './order-book.js';
import { PlacedOrder } from './placed-order.js';

/** Fewer waiting orders than this are cheaper to copy than to share. */
const LONG_BOOK = 32;

/** The position of an order that a clearing took in this period. An order that was never taken has one of 0 or more. */
const takenIn = (period: number): number => -1 - period;

const joined =
  (standing: readonly PlacedOrder[], rest: readonly PlacedOrder[]): Before =>
  () =>
    standing.concat(rest);

const liveIn =
  (period: number, orders: readonly PlacedOrder[]): Before =>
  () =>
    orders.filter((order) => {
      const position = PlacedOrder.position(order);
      return (
        order.arrival <= period && period <= order.departure && (position >= 0 || position <= takenIn(period))
      );
    });

/** A book whose orders never change. Each period's book stays as it was, to be shown long after. */
export class SealedBook implements OrderBook {
  private book: PlacedOrder[] = [];
  private period = 0;
  /** The orders from here to the end of the book came in this period. */
  private waiting = 0;
  /** A copy of the waiting orders, which periods share until one changes. A sealed market keeps K periods' books. */
  private standing: readonly PlacedOrder[] | undefined;
  /** No waiting order departs before this period. */
  private nextDeparture = 0;
  private shown: Before = NONE;
  /** A lazy book that reports no expiries keeps the orders that have left until it is this long. */
  private sweepAt = 0;
  private forked = false;

  /**
   * @param lazy - Whether to list the book only when the mechanism reads it.
   * @param reportsExpiries - If false, the book is faster. The caller must then count every order that is never
   * taken as expired, place orders in order of id, and make no fork.
   */
  constructor(
    private readonly lazy: boolean,
    private readonly reportsExpiries = true,
  ) {}

  fork(): SealedBook {
    const copy = new SealedBook(this.lazy);
    copy.book = this.book.slice();
    copy.waiting = this.waiting;
    copy.forked = this.forked = true;
    return copy;
  }

  place(order: PlacedOrder): void {
    this.book[this.book.length] = order;
  }

  show(period: number): AuctionPeriod {
    const arrivals = this.sortedArrivals();
    this.period = period;
    this.shown = this.reportsExpiries ? this.snapshot() : liveIn(period, this.book);
    return this.lazy
      ? new LazyPeriod(this.shown, period, arrivals)
      : { period, book: this.book.slice(), arrivals };
  }

  before(): Before {
    const { book } = this;
    // Forks share their orders, so another may have moved them.
    if (this.forked) for (let at = 0; at < book.length; at++) PlacedOrder.moveTo(book[at], at);
    return this.shown;
  }

  take(named: unknown): named is PlacedOrder {
    const position = PlacedOrder.position(named);
    const order = position >= 0 ? this.book[position] : undefined;
    if (order === undefined || order !== named || order.departure < this.period) return false;
    PlacedOrder.moveTo(order, takenIn(this.period));
    if (position < this.waiting) this.standing = undefined;
    return true;
  }

  took(order: PlacedOrder): boolean {
    return PlacedOrder.position(order) === takenIn(this.period);
  }

  close(period: number): readonly PlacedOrder[] {
    if (this.reportsExpiries || !this.lazy) return this.sweep(period);
    if (this.book.length < this.sweepAt) this.waiting = this.book.length;
    else {
      // Periods that were shown may still list their books from the old array.
      this.book = this.book.slice();
      this.sweep(period);
      this.sweepAt = 4 * this.waiting + 256;
    }
    return NONE;
  }

  private snapshot(): Before {
    const { book, waiting } = this;
    return waiting < LONG_BOOK
      ? book.slice()
      : joined((this.standing ??= book.slice(0, waiting)), book.slice(waiting));
  }

  /** Keeps only the orders that wait, and returns those that have expired. */
  private sweep(period: number): readonly PlacedOrder[] {
    const { book } = this;
    let expired: PlacedOrder[] | undefined;
    const undisturbed = this.standing !== undefined && period < this.nextDeparture;
    let waiting = undisturbed ? this.waiting : 0;
    let nextDeparture = undisturbed ? this.nextDeparture : Infinity;
    for (let at = waiting; at < book.length; at++) {
      const order = book[at];
      if (PlacedOrder.position(order) < 0) continue;
      if (order.departure > period) {
        book[waiting] = order;
        PlacedOrder.moveTo(order, waiting++);
        if (order.departure < nextDeparture) nextDeparture = order.departure;
      } else if (expired) expired.push(order);
      else expired = [order];
    }
    while (book.length > waiting) book.pop();
    if (!undisturbed || waiting > this.waiting) this.standing = undefined;
    this.waiting = waiting;
    this.nextDeparture = nextDeparture;
    return expired ?? NONE;
  }

  /** Puts this period's orders in order of id, so that it cannot matter which agent spoke first. */
  private sortedArrivals(): PlacedOrder[] {
    const { book, waiting } = this;
    if (this.reportsExpiries) sortById(book, waiting);
    const arrivals = new Array<PlacedOrder>(book.length - waiting);
    for (let at = 0; at < arrivals.length; at++) {
      arrivals[at] = book[waiting + at];
      PlacedOrder.moveTo(arrivals[at], waiting + at);
    }
    return arrivals;
  }
}
