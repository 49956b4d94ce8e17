import type { Book, BookOrder, Fill, Match, Order, Outcome, Tick, Trader } from '../../sdk/index.js';
import { sortBy } from '../mechanisms/ranking.js';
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

const cheapestFirst = (a: BookOrder, b: BookOrder): number => a.value - b.value;
const dearestFirst = (a: BookOrder, b: BookOrder): number => b.value - a.value;

/** A fresh copy for one receiver, who may do with it what it likes. Equal orders stay in order of arrival. */
export function snapshotOf({ period, book }: Cleared): Book {
  const bids: BookOrder[] = [];
  const asks: BookOrder[] = [];
  for (const { trader, side, arrival, departure, value } of book) {
    (side === 'buyer' ? bids : asks).push({ trader, side, arrival, departure, value });
  }
  return { period, bids: sortBy(bids, dearestFirst), asks: sortBy(asks, cheapestFirst) };
}

export function fillOf(period: number, { buyer, seller, buyerPrice, sellerPrice }: Match): Fill {
  return { period, buyer: buyer.trader, seller: seller.trader, buyerPrice, sellerPrice };
}
