import { z } from 'zod';
import {
  defineMechanism,
  type AuctionPeriod,
  type BookOrder,
  type Clearing,
  type HistoryUpdate,
  type Lottery,
  type Match,
  type Mechanism,
  type ParamsSchema,
  type PriceRule,
  type Step,
} from '../../sdk/index.js';
import { appendBatch, wrapStep } from './history.js';
import { paramsOfPriceRule, postedPrices, withParams, type priceParams } from './posted-prices.js';
import { byId, sortBy } from './ranking.js';
import { wrapping } from './wrapped-rule.js';

/** The highest price since any recent period. For the lowest, post prices with their sign changed. */
class RunningMax {
  /** Each price here is higher than every later one. */
  private periods: number[] = [];
  private prices: number[] = [];

  post(period: number, price: number, patience: number): void {
    const { periods, prices } = this;
    while (prices.length > 0 && prices[prices.length - 1] <= price) {
      prices.pop();
      periods.pop();
    }
    periods.push(period);
    prices.push(price);
    if (periods.length > 2 * patience + 16) {
      this.periods = periods.slice(-patience - 1);
      this.prices = prices.slice(-patience - 1);
    }
  }

  since(period: number): number {
    const { periods } = this;
    let low = 0;
    let high = periods.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (periods[middle] < period) low = middle + 1;
      else high = middle;
    }
    return low < periods.length ? this.prices[low] : -Infinity;
  }

  copy(): RunningMax {
    const copy = new RunningMax();
    copy.periods = this.periods.slice();
    copy.prices = this.prices.slice();
    return copy;
  }
}

interface Queue {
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
  queue.waiting = [];
  for (let turn = trades; turn < unmatched.length; turn++) {
    (unmatched[turn].departure > period ? queue.waiting : left).push(unmatched[turn]);
  }
  queue.left = sortBy(left, byId);
  return { matches, refused, pricedOut };
}

/**
 * Makes a queue at posted prices. Orders that meet every price since the earliest period in which they could
 * have come trade in order of arrival, each at the worst of those prices. A waiting order changes neither
 * the prices nor anybody's turn, so no lie about value or time can pay.
 */
export function postedQueue<Schema extends ParamsSchema>(
  rule: PriceRule<Schema>,
): Mechanism<z.ZodObject<Schema['shape'] & typeof priceParams.shape>>;
export function postedQueue(rule: PriceRule): Mechanism {
  const mechanism = defineMechanism({
    name: 'posted-queue',
    description: 'Posts a price from past orders, and serves those who meet it in order of arrival.',
    guarantee:
      'Truthful in value, arrival and departure, for every lottery. ' +
      'Assumes one order per trader, ids that traders cannot choose, and a hidden book.',
    truthful: () => true,
    settlement: 'delayed',
    params: withParams(
      { name: rule.name, params: paramsOfPriceRule(rule) },
      z.object({
        rule: z
          .literal(rule.name)
          .default(rule.name)
          .describe("The name or file of any price rule. That rule's parameters apply."),
      }),
    ),
    create(context) {
      const { rules, lottery } = context;
      const queue: Queue = {
        patience: rules.patience,
        lottery,
        highest: new RunningMax(),
        lowest: new RunningMax(),
        waiting: [],
        left: [],
      };
      const copy = (from: Queue): Queue => ({
        ...from,
        highest: from.highest.copy(),
        lowest: from.lowest.copy(),
        waiting: from.waiting.slice(),
        left: from.left.slice(),
      });
      return wrapStep(postedPrices(rule, context), queue, copy, clear);
    },
  });
  return wrapping(rule, mechanism);
}
