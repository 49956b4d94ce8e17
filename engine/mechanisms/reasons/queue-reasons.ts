import type { AuctionPeriod, BookOrder, Clearing, Side } from '../../../sdk/index.js';
import type { RunningMax } from '../queue/running-max.js';
import {
  fellShort,
  judgedAsOf,
  TERMS,
  tradersIn,
  words,
  type Cause,
  type Explained,
  type Words,
} from './cause.js';

/** Why a dealer served no more orders in a period. */
const DECLINES = {
  'no-stock': 'had no stock',
  closing: 'had stopped buying, so near the end of the market',
  full: 'had no room for more stock',
  'no-cash': 'had no cash',
  'little-cash': 'had too little cash to buy',
};

export type Decline = keyof typeof DECLINES;

/** What the reasons need of the queue's state. */
interface QueueState {
  readonly patience: number;
  readonly highest: RunningMax;
  readonly lowest: RunningMax;
  readonly waiting: readonly BookOrder[];
}

function whyRefused({ patience, highest, lowest }: QueueState, order: BookOrder): Cause {
  const { side, departure, value } = order;
  const prices = side === 'buyer' ? highest : lowest;
  const [price, period] = [
    Math.abs(prices.since(departure - patience)),
    prices.postedIn(departure - patience),
  ];
  const { own, short } = TERMS[side];
  return {
    because: words`${judgedAsOf(period)}, when the posted price was ${price}, and its ${own} of ${value} was ${short} that`,
    needed: price,
  };
}

function whyWaiting(side: Side, { matches, dealerTrades = [] }: Clearing, decline?: Decline): Words {
  const { other } = TERMS[side];
  const ahead = dealerTrades.at(-1)?.order ?? matches.at(-1)?.[side];
  const unpaired = ahead
    ? words`${ahead.trader} was ahead of it in the queue, no ${other} was left`
    : words`the queue had no admitted ${other} that met the posted price`;
  if (decline) return words`${unpaired}, and the dealer ${DECLINES[decline]}`;
  return ahead ? words`${ahead.trader} was ahead of it in the queue, and took the last ${other}` : unpaired;
}

/** @param declined - Says why the dealer stopped in the latest period, if there is a dealer. */
export function watchQueue(
  queue: QueueState,
  { period, arrivals }: AuctionPeriod,
  declined: () => Decline | undefined,
): (clearing: Clearing) => Explained {
  const present = [...queue.waiting, ...arrivals];
  // This period's price will hide the lower ones before it.
  const refusals = new Map(arrivals.map((order) => [order, whyRefused(queue, order)]));
  return (clearing) => {
    const price = queue.highest.since(period);
    const [refused, pricedOut] = [new Set(clearing.refused), new Set(clearing.pricedOut)];
    const winners = tradersIn(clearing);
    // The orders that wait are all of one side.
    let waits: Words | undefined;
    const reasons = present
      .filter(({ trader }) => !winners.has(trader))
      .map((order) => {
        if (refused.has(order)) return { order, ...refusals.get(order)! };
        if (!pricedOut.has(order))
          return { order, because: (waits ??= whyWaiting(order.side, clearing, declined())) };
        return { order, because: words`${fellShort(order)} the posted price of ${price}`, needed: price };
      });
    return { reasons, figures: [{ name: 'posted price', value: price, isPrice: true }] };
  };
}
