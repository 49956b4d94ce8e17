import type { AuctionPeriod } from '../../sdk/index.js';
import { NONE, type OrderBook } from './order-book.js';
import { PlacedOrder } from './placed-order.js';

const LIVE = 0;
const DECIDED = 1;

/**
 * A sealed book that nobody reads whole, so it keeps no list: each order carries its own state. Orders must be placed
 * in order of id. It reports no expiries: the caller must count every order that was never taken as expired.
 */
export class UnlistedBook implements OrderBook {
  private arrivals: PlacedOrder[] | undefined;
  private period = 0;

  place(order: PlacedOrder): void {
    if (this.arrivals) this.arrivals.push(order);
    else this.arrivals = [order];
  }

  show(period: number): AuctionPeriod {
    const { arrivals = NONE } = this;
    this.arrivals = undefined;
    this.period = period;
    return { period, book: NONE, arrivals };
  }

  take(named: unknown): named is PlacedOrder {
    if (PlacedOrder.position(named) !== LIVE || (named as PlacedOrder).departure < this.period) return false;
    PlacedOrder.moveTo(named as PlacedOrder, DECIDED);
    return true;
  }

  took(order: PlacedOrder): boolean {
    return PlacedOrder.position(order) === DECIDED;
  }

  before(): readonly PlacedOrder[] {
    return NONE;
  }

  close(): readonly PlacedOrder[] {
    return NONE;
  }

  fork(): never {
    throw new TypeError('An unlisted book cannot be forked.');
  }
}
