import type { Book, BookOrder, Fill, Match, Order, Outcome, Tick, Trader } from '../../sdk/index.js';
import type { Cleared } from './exchange.js';

/** @inline */
interface OfAgent {
  /** The agent's label. */
  readonly agent: string;
}

/** @inline */
type EventHeader<Type extends string> = {
  /** Tells the kinds of event apart. */
  readonly type: Type;
  /** The period in which it happened. */
  readonly period: number;
};

/** Everything on the bus, as an observer sees it: at once, whether or not the market is sealed. */
export type MarketEvent =
  | (EventHeader<'tick'> & Tick)
  | (EventHeader<'arrival'> & OfAgent & Trader)
  | (EventHeader<'order'> & OfAgent & Order)
  | (EventHeader<'book'> & Book)
  | (EventHeader<'fill'> & Fill)
  | (EventHeader<'outcome'> & OfAgent & Outcome);

/** Stable, so that equal orders stay in order of arrival. */
function sortBestFirst(orders: BookOrder[], sign: number): BookOrder[] {
  if (orders.length > 48) return orders.sort((a, b) => sign * (a.value - b.value));
  for (let next = 1; next < orders.length; next++) {
    const order = orders[next];
    let at = next;
    for (; at > 0 && sign * (orders[at - 1].value - order.value) > 0; at--) orders[at] = orders[at - 1];
    orders[at] = order;
  }
  return orders;
}

/** A fresh copy for one receiver, who may do with it what it likes. */
export function snapshotOf({ period, book }: Cleared): Book {
  const bids: BookOrder[] = [];
  const asks: BookOrder[] = [];
  for (const { trader, side, arrival, departure, value } of book) {
    (side === 'buyer' ? bids : asks).push({ trader, side, arrival, departure, value });
  }
  return { period, bids: sortBestFirst(bids, -1), asks: sortBestFirst(asks, 1) };
}

export function fillOf(period: number, { buyer, seller, buyerPrice, sellerPrice }: Match): Fill {
  return { period, buyer: buyer.trader, seller: seller.trader, buyerPrice, sellerPrice };
}
