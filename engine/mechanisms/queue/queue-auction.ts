import type {
  Auction,
  AuctionPeriod,
  BookOrder,
  Clearing,
  DealerTrade,
  HistoryUpdate,
  Lottery,
  Match,
  MechanismContext,
  PriceRule,
  Step,
} from '../../../sdk/index.js';
import { appendBatch, forkOf, wrapStep } from '../history.js';
import { postedPrices } from '../posted-prices.js';
import { byId, sortBy } from '../ranking.js';
import { RunningMax } from './running-max.js';

export const QUEUE_GUARANTEE =
  'Truthful in value, arrival and departure, for every lottery. ' +
  'Assumes one order per trader, ids that traders cannot choose, and a hidden book.';

/** What a dealer has to go by, once the queue's pairs have traded. */
export interface Leftover {
  readonly period: number;
  /** The price posted in this period. */
  readonly price: number;
  readonly matches: readonly Match[];
  /** The orders without a partner, first in line first. All are of one side. */
  readonly unmatched: readonly BookOrder[];
  priceOf(order: BookOrder): number;
}

/** Trades with the first few of the unmatched orders. It must be forkable. */
export type Dealer = Step<Leftover, DealerTrade[]>;

interface Queue {
  readonly dealer: Dealer | undefined;
  readonly patience: number;
  readonly lottery: Lottery;
  readonly highest: RunningMax;
  readonly lowest: RunningMax;
  /** Waiting orders, first in line first. */
  waiting: BookOrder[];
  left: BookOrder[];
}

/** The worst price for this order among those posted since the earliest period in which it could have come. */
function worstPrice({ highest, lowest, patience }: Queue, { side, departure }: BookOrder): number {
  return side === 'buyer' ? highest.since(departure - patience) : -lowest.since(departure - patience);
}

const fails = ({ side, value }: BookOrder, price: number): boolean =>
  side === 'buyer' ? price > value : price < value;

/** Puts the orders from this place on in the order of a lottery on their ids alone. */
function drawTurns({ waiting, lottery }: Queue, from: number): void {
  const drawn = waiting
    .slice(from)
    .map((order) => ({ order, draw: lottery.draw(lottery.ticket(order.trader), 0) }));
  sortBy(drawn, (a, b) => a.draw - b.draw || byId(a.order, b.order));
  for (let at = 0; at < drawn.length; at++) waiting[from + at] = drawn[at].order;
}

function admit(queue: Queue, arrivals: readonly BookOrder[]): BookOrder[] {
  const { waiting } = queue;
  const ahead = waiting.length;
  const refused: BookOrder[] = [];
  for (let at = 0; at < arrivals.length; at++) {
    const order = arrivals[at];
    (fails(order, worstPrice(queue, order)) ? refused : waiting).push(order);
  }
  if (waiting.length > ahead + 1) drawTurns(queue, ahead);
  return refused;
}

function clear(
  nextPrice: Step<HistoryUpdate, number>,
  queue: Queue,
  { period, arrivals }: AuctionPeriod,
): Clearing {
  const refused = admit(queue, arrivals);
  appendBatch(queue.left, refused);
  const price = nextPrice({ period, left: queue.left });
  queue.highest.post(period, price, queue.patience);
  queue.lowest.post(period, -price, queue.patience);

  const pricedOut: BookOrder[] = [];
  const bids: BookOrder[] = [];
  const asks: BookOrder[] = [];
  for (const order of queue.waiting) {
    (fails(order, price) ? pricedOut : order.side === 'buyer' ? bids : asks).push(order);
  }
  const left = pricedOut.slice();
  const matches: Match[] = [];
  const trades = Math.min(bids.length, asks.length);
  for (let turn = 0; turn < trades; turn++) {
    const buyer = bids[turn];
    const seller = asks[turn];
    matches.push({
      buyer,
      seller,
      buyerPrice: worstPrice(queue, buyer),
      sellerPrice: worstPrice(queue, seller),
    });
    left.push(buyer, seller);
  }
  const unmatched = bids.length > trades ? bids : asks;
  const dealerTrades = queue.dealer?.({
    period,
    price,
    matches,
    unmatched: unmatched.slice(trades),
    priceOf: (order) => worstPrice(queue, order),
  });
  if (dealerTrades) for (const { order } of dealerTrades) left.push(order);
  queue.waiting = [];
  for (let turn = trades + (dealerTrades?.length ?? 0); turn < unmatched.length; turn++) {
    (unmatched[turn].departure > period ? queue.waiting : left).push(unmatched[turn]);
  }
  queue.left = sortBy(left, byId);
  return { matches, dealerTrades, refused, pricedOut };
}

export function queueAuction(
  rule: PriceRule,
  context: MechanismContext<Record<string, unknown>>,
  dealer?: Dealer,
): Auction {
  const { rules, lottery } = context;
  const queue: Queue = {
    dealer,
    patience: rules.patience,
    lottery,
    highest: new RunningMax(),
    lowest: new RunningMax(),
    waiting: [],
    left: [],
  };
  const copy = (from: Queue): Queue => ({
    ...from,
    dealer: from.dealer && forkOf(from.dealer),
    highest: from.highest.copy(),
    lowest: from.lowest.copy(),
    waiting: from.waiting.slice(),
    left: from.left.slice(),
  });
  return wrapStep(postedPrices(rule, context), queue, copy, clear);
}
