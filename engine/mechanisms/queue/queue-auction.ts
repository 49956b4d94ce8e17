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
import { forkOf, wrapStep } from '../steps.js';
import { postedPrices } from '../posted-prices.js';
import { added, byId, sortBy, sortById } from '../ranking.js';
import { explaining } from '../reasons/cause.js';
import { watchQueue, type Decline } from '../reasons/queue-reasons.js';
import { RunningMax } from './running-max.js';

export const QUEUE_GUARANTEE =
  'Truthful in value, arrival and departure, for every lottery. ' +
  'Assumes one order per trader, ids that traders cannot choose, and a hidden book.';

/** What a dealer is given, once the queue's pairs have traded. */
export interface Leftover {
  readonly period: number;
  /** The price posted in this period. */
  readonly price: number;
  readonly matches: readonly Match[];
  /** The orders without a partner, in queue order. All are of one side. */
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
  /** Waiting orders, in queue order. */
  readonly waiting: BookOrder[];
  left: BookOrder[];
}

/** The worst price for this order among those posted since the earliest period in which it could have come. */
function worstPrice({ highest, lowest, patience }: Queue, { side, departure }: BookOrder): number {
  return side === 'buyer' ? highest.since(departure - patience) : -lowest.since(departure - patience);
}

const fails = ({ side, value }: BookOrder, price: number): boolean =>
  side === 'buyer' ? price > value : price < value;

const drawOf = ({ trader }: BookOrder, lottery: Lottery): number => lottery.draw(lottery.ticket(trader), 0);

/** Admits the arrivals that meet their worst price, in the order of a lottery on their ids alone. Returns the others. */
function admit(queue: Queue, arrivals: readonly BookOrder[]): BookOrder[] {
  const { waiting, lottery, left } = queue;
  const ahead = waiting.length;
  const earlier = left.length;
  let refused: BookOrder[] | undefined;
  for (let at = 0; at < arrivals.length; at++) {
    const order = arrivals[at];
    if (fails(order, worstPrice(queue, order))) {
      refused = added(refused, order);
      left.push(order);
    } else waiting.push(order);
  }
  sortById(left, earlier);
  if (waiting.length > ahead + 1)
    sortBy(waiting, (a, b) => drawOf(a, lottery) - drawOf(b, lottery) || byId(a, b), ahead);
  return refused ?? [];
}

/** Removes and returns the waiting orders that fail this period's price. */
function priceOut({ waiting, left }: Queue, price: number): BookOrder[] {
  let pricedOut: BookOrder[] | undefined;
  let kept = 0;
  for (let at = 0; at < waiting.length; at++) {
    const order = waiting[at];
    if (fails(order, price)) {
      pricedOut = added(pricedOut, order);
      left.push(order);
    } else waiting[kept++] = order;
  }
  while (waiting.length > kept) waiting.pop();
  return pricedOut ?? [];
}

/** Pairs each order with the earliest waiting one of the other side. Those left waiting are all of one side. */
function pairOff(queue: Queue): Match[] {
  const { waiting, left } = queue;
  let matches: Match[] | undefined;
  // The orders unmatched so far stand from `first` to before `end`.
  let first = 0;
  let end = 0;
  for (let at = 0; at < waiting.length; at++) {
    const order = waiting[at];
    if (first === end || waiting[first].side === order.side) {
      waiting[end++] = order;
      continue;
    }
    const partner = waiting[first++];
    const buyer = order.side === 'buyer' ? order : partner;
    const seller = order.side === 'buyer' ? partner : order;
    const match = {
      buyer,
      seller,
      buyerPrice: worstPrice(queue, buyer),
      sellerPrice: worstPrice(queue, seller),
    };
    matches = added(matches, match);
    left.push(buyer, seller);
  }
  if (first === 0) return [];
  for (let at = first; at < end; at++) waiting[at - first] = waiting[at];
  while (waiting.length > end - first) waiting.pop();
  return matches!;
}

/** Moves to history the orders that the dealer served, which are first in the queue, and those that depart now. */
function dismiss({ waiting, left }: Queue, served: number, period: number): void {
  let kept = 0;
  for (let at = 0; at < waiting.length; at++) {
    const order = waiting[at];
    if (at >= served && order.departure > period) waiting[kept++] = order;
    else left.push(order);
  }
  while (waiting.length > kept) waiting.pop();
  sortById(left);
}

function clear(
  nextPrice: Step<HistoryUpdate, number>,
  queue: Queue,
  { period, arrivals }: AuctionPeriod,
): Clearing {
  const refused = admit(queue, arrivals);
  const price = nextPrice({ period, left: queue.left });
  queue.left = [];
  queue.highest.post(period, price, queue.patience);
  queue.lowest.post(period, -price, queue.patience);

  const pricedOut = priceOut(queue, price);
  const matches = pairOff(queue);
  const dealerTrades = queue.dealer?.({
    period,
    price,
    matches,
    unmatched: queue.waiting,
    priceOf: (order) => worstPrice(queue, order),
  });
  dismiss(queue, dealerTrades?.length ?? 0, period);
  return { matches, dealerTrades, refused, pricedOut };
}

/** @param dealerOf - Makes the dealer. In a recorded market, that must say why it serves no more orders. */
export function queueAuction(
  rule: PriceRule,
  context: MechanismContext<Record<string, unknown>>,
  dealerOf?: (decline?: (why: Decline) => void) => Dealer,
): Auction {
  const { rules, lottery, explain } = context;
  let declined: Decline | undefined;
  const queue: Queue = {
    dealer: dealerOf?.(explain ? (why) => (declined = why) : undefined),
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
  const auction = wrapStep(postedPrices(rule, context), queue, copy, clear);
  return explaining(auction, context, (period) => watchQueue(queue, period, () => declined));
}
