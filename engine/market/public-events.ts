import type {
  Book,
  BookOrder,
  Fill,
  MechanismFigure,
  Order,
  Outcome,
  Tick,
  Trader,
} from '../../sdk/index.js';
import { sortBy } from '../mechanisms/ranking.js';
import type { Cleared } from './exchange.js';
import type { Explanation } from './explainer.js';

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

/** @inline */
interface WithFigures {
  /** What the mechanism gave to plot in this period, and a dealer's stock and cash at its end. */
  readonly figures?: readonly MechanismFigure[];
}

/** Everything on the bus, as an observer sees it: at once, whether or not the market is sealed. */
export type MarketEvent =
  | (EventHeader<'tick'> & Tick)
  | (EventHeader<'arrival'> & OfAgent & Trader)
  | (EventHeader<'order'> & OfAgent & Order)
  | (EventHeader<'book'> & Book & WithFigures)
  | (EventHeader<'fill'> & Fill)
  | (EventHeader<'outcome'> & OfAgent & Outcome & Partial<Explanation>);

const cheapestFirst = (a: BookOrder, b: BookOrder): number => a.value - b.value;
const dearestFirst = (a: BookOrder, b: BookOrder): number => b.value - a.value;

/** A fresh copy of the book, which its receiver may change. Equal orders stay in order of arrival. */
export function snapshotOf({ period, book }: Cleared): Book {
  const bids: BookOrder[] = [];
  const asks: BookOrder[] = [];
  for (const { trader, side, arrival, departure, value } of book) {
    (side === 'buyer' ? bids : asks).push({ trader, side, arrival, departure, value });
  }
  return { period, bids: sortBy(bids, dearestFirst), asks: sortBy(asks, cheapestFirst) };
}

/** The dealer's id in a fill. */
const DEALER = '(dealer)';

/** A period's trades, the dealer's last. Each is a fresh copy. */
export function fillsOf({ period, matches, dealerTrades }: Cleared): Fill[] {
  const fills: Fill[] = [];
  for (const { buyer, seller, buyerPrice, sellerPrice } of matches) {
    fills.push({ period, buyer: buyer.trader, seller: seller.trader, buyerPrice, sellerPrice });
  }
  for (const { order, price } of dealerTrades) {
    const dealer = order.side === 'buyer' ? 'seller' : 'buyer';
    const [buyer, seller] = dealer === 'seller' ? [order.trader, DEALER] : [DEALER, order.trader];
    fills.push({ period, buyer, seller, buyerPrice: price, sellerPrice: price, dealer });
  }
  return fills;
}
