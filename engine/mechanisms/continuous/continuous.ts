import {
  defineMechanism,
  forkable,
  type AuctionPeriod,
  type Clearing,
  type Lottery,
  type Match,
} from '../../../sdk/index.js';
import { TurnoverMap } from '../turnover-map.js';
import { byId, sortBy } from '../ranking.js';
import { Line, type Entry } from './line.js';

const inLotteryOrder = (a: Entry, b: Entry): number => a.luck - b.luck || byId(a.order, b.order);

class ContinuousAuction {
  private readonly byTrader = new TurnoverMap<string, Entry>();

  constructor(
    private readonly lottery: Lottery,
    private readonly bids = new Line(),
    private readonly asks = new Line(),
    private time = 0,
  ) {
    for (const entry of bids.entries.concat(asks.entries)) this.byTrader.set(entry.order.trader, entry);
  }

  copy(): ContinuousAuction {
    return new ContinuousAuction(this.lottery, this.bids.copy(), this.asks.copy(), this.time);
  }

  clear({ period, arrivals, revised = [], removed = [] }: AuctionPeriod): Clearing {
    const { byTrader, lottery } = this;
    for (const trader of removed) this.drop(byTrader.get(trader)!);

    const incoming: Entry[] = [];
    for (const order of revised) {
      const entry = byTrader.get(order.trader)!;
      const unchanged = order.value === entry.order.value && order.departure === entry.order.departure;
      entry.order = order;
      if (unchanged) continue;
      this.lineOf(entry).remove(entry);
      incoming.push(entry);
    }
    for (const order of arrivals) {
      const entry = { order, ticket: lottery.ticket(order.trader), luck: 0, rank: 0, time: 0, at: 0 };
      byTrader.set(order.trader, entry);
      incoming.push(entry);
    }

    for (const entry of incoming) entry.luck = lottery.draw(entry.ticket, period);
    const matches: Match[] = [];
    for (const entry of sortBy(incoming, inLotteryOrder)) this.meet(entry, matches);
    return { matches };
  }

  /** An order comes to the book: it trades with the best one on the other side, or stands. */
  private meet(entry: Entry, matches: Match[]): void {
    const { order } = entry;
    const buys = order.side === 'buyer';
    entry.rank = buys ? -order.value : order.value;
    const { best } = buys ? this.asks : this.bids;
    if (!best || entry.rank > -best.rank) {
      entry.time = this.time++;
      return this.lineOf(entry).add(entry);
    }
    this.drop(best);
    this.byTrader.delete(order.trader);
    const price = best.order.value;
    const [buyer, seller] = buys ? [order, best.order] : [best.order, order];
    matches.push({ buyer, seller, buyerPrice: price, sellerPrice: price });
  }

  private drop(entry: Entry): void {
    this.lineOf(entry).remove(entry);
    this.byTrader.delete(entry.order.trader);
  }

  private lineOf({ order }: Entry): Line {
    return order.side === 'buyer' ? this.bids : this.asks;
  }
}

/**
 * The continuous double auction. A period's new and revised orders come to the book one at a time, in the order of
 * its lottery. One that crosses the best standing order trades at that order's price; any other stands, behind
 * those of its price. An order that is sent again unchanged keeps its place.
 */
export const continuous = defineMechanism({
  name: 'continuous',
  description: "The continuous double auction: price and time priority, at the standing order's price.",
  guarantee: 'Not truthful: a standing order sets its own price, so shading pays.',
  visibility: 'open',
  keepsBook: true,
  create: ({ lottery }) =>
    forkable(
      new ContinuousAuction(lottery),
      (auction) => auction.copy(),
      (auction, period: AuctionPeriod) => auction.clear(period),
    ),
});
