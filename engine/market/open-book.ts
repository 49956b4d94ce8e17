import type { AuctionPeriod } from '../../sdk/index.js';
import { byId, sortBy, sortById } from '../mechanisms/ranking.js';
import { TurnoverMap } from '../mechanisms/turnover-map.js';
import { LazyPeriod, NONE, type Before, type OrderBook } from './order-book.js';
import { PlacedOrder } from './placed-order.js';

const inBookOrder = (a: PlacedOrder, b: PlacedOrder): number => a.arrival - b.arrival || byId(a, b);

/** Puts an order at a place in a list of this period's orders. */
function put(list: PlacedOrder[], order: PlacedOrder, at = list.length): void {
  list[at] = order;
  PlacedOrder.moveTo(order, at);
}

/** A book whose orders may be revised and withdrawn. Unless somebody reads it whole, its length costs nothing. */
export class OpenBook implements OrderBook {
  /** The live orders by trader index, in the book's order. This period's arrivals join them at the clearing. */
  private live = new TurnoverMap<number, PlacedOrder>();
  /** The traders who may depart in each period. Forks share the map, so it may name a trader of any fork. */
  private departing = new TurnoverMap<number, Set<number>>();
  private forked = false;
  private arrivals: PlacedOrder[] = [];
  private revised: PlacedOrder[] = [];
  private removed: string[] = [];
  /** The orders that the latest clearing took, or saw expire. */
  private left: PlacedOrder[] = [];
  private listed: readonly PlacedOrder[] | undefined;

  /** @param lazy - Whether to list the book only when it is read, which must be before the next order comes. */
  constructor(private readonly lazy: boolean) {}

  fork(): OpenBook {
    const copy = new OpenBook(this.lazy);
    copy.live = new TurnoverMap(this.live);
    copy.departing = this.departing;
    copy.arrivals = this.arrivals.slice();
    copy.removed = this.removed.slice();
    copy.forked = this.forked = true;
    return copy;
  }

  place(order: PlacedOrder): void {
    put(this.arrivals, order);
  }

  /** Forks share their orders' positions, so a book must be forked between periods, when no position counts. */
  revise(old: PlacedOrder, order: PlacedOrder): void {
    const at = PlacedOrder.position(old);
    if (this.arrivals[at] === old) return put(this.arrivals, order, at);
    put(this.revised, order, this.revised[at] === old ? at : undefined);
    this.live.set(PlacedOrder.traderIndex(order), order);
    if (order.departure !== old.departure) this.expectDeparture(order);
  }

  withdraw(order: PlacedOrder): void {
    const at = PlacedOrder.position(order);
    const list = [this.arrivals, this.revised].find((orders) => orders[at] === order);
    const last = list?.pop();
    if (list && last !== order) put(list, last!, at);
    if (this.live.delete(PlacedOrder.traderIndex(order))) this.removed.push(order.trader);
  }

  show(period: number): AuctionPeriod {
    // The changes are sorted so that it cannot matter which agent spoke first.
    const arrivals = sortById(this.arrivals);
    const revised = sortBy(this.revised, inBookOrder);
    const removed = this.removed.length > 1 ? this.removed.sort() : this.removed;
    this.arrivals = [];
    this.revised = [];
    this.removed = [];
    this.left = [];
    for (const order of arrivals) {
      this.live.set(PlacedOrder.traderIndex(order), order);
      this.expectDeparture(order);
    }
    if (this.lazy) return new LazyPeriod(this.list, period, arrivals, revised, removed);
    this.listed = this.live.list();
    return { period, book: this.listed.slice(), arrivals, revised, removed };
  }

  /** The book before the latest clearing. */
  private readonly list = (): readonly PlacedOrder[] => {
    const orders = this.live.list();
    return this.left.length > 0 ? sortBy(orders.concat(this.left), inBookOrder) : orders;
  };

  before(): Before {
    return this.listed ?? this.list;
  }

  take(named: unknown): named is PlacedOrder {
    if (PlacedOrder.position(named) < 0) return false;
    const order = named as PlacedOrder;
    if (this.live.get(PlacedOrder.traderIndex(order)) !== order) return false;
    this.live.delete(PlacedOrder.traderIndex(order));
    this.left.push(order);
    return true;
  }

  took(order: PlacedOrder): boolean {
    return this.left.includes(order);
  }

  close(period: number): readonly PlacedOrder[] {
    const traders = this.departing.get(period);
    if (!traders) return NONE;
    if (!this.forked) this.departing.delete(period);
    const expired: PlacedOrder[] = [];
    for (const trader of traders) {
      const order = this.live.get(trader);
      if (order?.departure !== period) continue;
      this.take(order);
      this.removed.push(order.trader);
      expired.push(order);
    }
    return sortBy(expired, inBookOrder);
  }

  private expectDeparture(order: PlacedOrder): void {
    const traders = this.departing.get(order.departure);
    if (traders) traders.add(PlacedOrder.traderIndex(order));
    else this.departing.set(order.departure, new Set<number>().add(PlacedOrder.traderIndex(order)));
  }
}
