import type { AuctionPeriod } from '../../sdk/index.js';
import { sortById } from '../mechanisms/ranking.js';
import { NONE, type Before, type OrderBook } from './order-book.js';
import { PlacedOrder } from './placed-order.js';

const DECIDED = -1;
/** Fewer waiting orders than this are cheaper to copy than to share. */
const LONG_BOOK = 32;

const joined =
  (standing: readonly PlacedOrder[], rest: readonly PlacedOrder[]): Before =>
  () =>
    standing.concat(rest);

/** A book whose orders never change. Each period's stays as it was, to be shown long after. */
export class SealedBook implements OrderBook {
  private book: PlacedOrder[] = [];
  /** The orders from here to the end of the book came in this period. */
  private waiting = 0;
  /** A copy of the waiting orders, which periods share until one changes. A sealed market keeps K periods' books. */
  private standing: readonly PlacedOrder[] | undefined;
  /** No waiting order departs before this period. */
  private nextDeparture = 0;
  private forked = false;

  /** @param listed - Whether the mechanism reads the whole book. */
  constructor(private readonly listed: boolean) {}

  fork(): SealedBook {
    const copy = new SealedBook(this.listed);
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
    return { period, book: this.listed ? this.book.slice() : NONE, arrivals };
  }

  before(): Before {
    const { book, waiting } = this;
    // Forks share their orders, so another may have moved them.
    if (this.forked) for (let at = 0; at < book.length; at++) PlacedOrder.moveTo(book[at], at);
    return waiting < LONG_BOOK
      ? book.slice()
      : joined((this.standing ??= book.slice(0, waiting)), book.slice(waiting));
  }

  take(named: unknown): named is PlacedOrder {
    const position = PlacedOrder.position(named);
    const order = position >= 0 ? this.book[position] : undefined;
    if (order === undefined || order !== named) return false;
    PlacedOrder.moveTo(order, DECIDED);
    if (position < this.waiting) this.standing = undefined;
    return true;
  }

  took(order: PlacedOrder): boolean {
    return this.book.includes(order);
  }

  close(period: number): readonly PlacedOrder[] {
    const { book } = this;
    let expired: PlacedOrder[] | undefined;
    const undisturbed = this.standing !== undefined && period < this.nextDeparture;
    let waiting = undisturbed ? this.waiting : 0;
    let nextDeparture = undisturbed ? this.nextDeparture : Infinity;
    for (let at = waiting; at < book.length; at++) {
      const order = book[at];
      if (PlacedOrder.position(order) === DECIDED) continue;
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
    sortById(book, waiting);
    const arrivals = new Array<PlacedOrder>(book.length - waiting);
    for (let at = 0; at < arrivals.length; at++) {
      arrivals[at] = book[waiting + at];
      PlacedOrder.moveTo(arrivals[at], waiting + at);
    }
    return arrivals;
  }
}
