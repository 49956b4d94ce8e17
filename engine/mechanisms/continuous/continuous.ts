import {
  defineMechanism,
  forkable,
  type AuctionPeriod,
  type Clearing,
  type Lottery,
  type Match,
  type Reason,
} from '../../../sdk/index.js';
import { TurnoverMap } from '../turnover-map.js';
import { byId, SHORT } from '../ranking.js';
import { standingReasons, type Turn } from '../reasons/continuous-reasons.js';
import { OrderHeap, type HeapNode } from './order-heap.js';

const inLotteryOrder = (a: HeapNode, b: HeapNode): number => a.draw - b.draw || byId(a.order, b.order);

/** As `sortBy(nodes, inLotteryOrder)`. Every period sorts its orders, and here V8 can inline the comparison. */
function sortByDraw(nodes: HeapNode[]): HeapNode[] {
  if (nodes.length > SHORT) return nodes.sort(inLotteryOrder);
  for (let next = 1; next < nodes.length; next++) {
    const node = nodes[next];
    let at = next;
    for (; at > 0 && inLotteryOrder(nodes[at - 1], node) > 0; at--) nodes[at] = nodes[at - 1];
    nodes[at] = node;
  }
  return nodes;
}

class ContinuousAuction {
  private readonly byTrader = new TurnoverMap<string, HeapNode>();
  /** The nodes of the latest revisions. Until somebody comes or goes, the next period's are likely the same. */
  private usual: HeapNode[] = [];

  constructor(
    private readonly lottery: Lottery,
    private readonly bids = new OrderHeap(),
    private readonly asks = new OrderHeap(),
    private time = 0,
  ) {
    for (const node of bids.nodes.concat(asks.nodes)) this.byTrader.set(node.order.trader, node);
  }

  copy(): ContinuousAuction {
    return new ContinuousAuction(this.lottery, this.bids.copy(), this.asks.copy(), this.time);
  }

  clear({ period, arrivals, revised = [], removed = [] }: AuctionPeriod, explain?: boolean): Clearing {
    const { byTrader, lottery, bids, asks } = this;
    for (const trader of removed) this.drop(byTrader.get(trader)!);

    const incoming: HeapNode[] = [];
    for (let at = 0; at < revised.length; at++) {
      const order = revised[at];
      const node = this.revisedNode(order.trader, at);
      const unchanged = order.value === node.order.value && order.departure === node.order.departure;
      node.order = order;
      if (!unchanged) incoming.push(node);
    }
    // Many agents revise every order in every period, and an empty book needs no sifting.
    if (incoming.length === bids.nodes.length + asks.nodes.length)
      for (const heap of [bids, asks]) heap.empty();
    else for (const node of incoming) this.heapOf(node).remove(node);
    for (const order of arrivals) {
      const node = { order, ticket: lottery.ticket(order.trader), draw: 0, rank: 0, time: 0, at: 0 };
      byTrader.set(order.trader, node);
      incoming.push(node);
    }

    for (const node of incoming) node.draw = lottery.draw(node.ticket, period);
    const matches: Match[] = [];
    sortByDraw(incoming);
    if (explain) return { matches, reasons: this.meetAndExplain(incoming, matches) };
    for (const node of incoming) this.meet(node, matches);
    return { matches };
  }

  private meetAndExplain(incoming: readonly HeapNode[], matches: Match[]): Reason[] {
    const { bids, asks } = this;
    const [bestBid, bestAsk] = [bids.best?.order, asks.best?.order];
    const turns = incoming.map((node): Turn => {
      const [best, before] = [(node.order.side === 'buyer' ? asks : bids).best?.order, matches.length];
      this.meet(node, matches);
      return { order: node.order, best, trades: matches.length > before };
    });
    const [buyers, sellers] = [bids, asks].map(({ nodes }) => nodes.map(({ order }) => order));
    return [
      ...standingReasons('buyer', buyers, bestAsk, turns),
      ...standingReasons('seller', sellers, bestBid, turns),
    ];
  }

  /** Trades an incoming order with the best one on the other side, or else adds it to the book. */
  private meet(node: HeapNode, matches: Match[]): void {
    const { order } = node;
    const buys = order.side === 'buyer';
    node.rank = buys ? -order.value : order.value;
    const { best } = buys ? this.asks : this.bids;
    if (!best || node.rank > -best.rank) {
      node.time = this.time++;
      return this.heapOf(node).add(node);
    }
    this.drop(best);
    this.byTrader.delete(order.trader);
    const price = best.order.value;
    const [buyer, seller] = buys ? [order, best.order] : [best.order, order];
    matches.push({ buyer, seller, buyerPrice: price, sellerPrice: price });
  }

  /** The node of the period's `at`th revision. */
  private revisedNode(trader: string, at: number): HeapNode {
    const node = at < this.usual.length ? this.usual[at] : undefined;
    // A trader who withdrew and came again has a new node.
    if (node && node.at >= 0 && node.order.trader === trader) return node;
    return (this.usual[at] = this.byTrader.get(trader)!);
  }

  private drop(node: HeapNode): void {
    this.heapOf(node).remove(node);
    node.at = -1;
    this.byTrader.delete(node.order.trader);
  }

  private heapOf({ order }: HeapNode): OrderHeap {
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
  create: (context) =>
    forkable(
      new ContinuousAuction(context.lottery),
      (auction) => auction.copy(),
      (auction, period: AuctionPeriod) => auction.clear(period, context.explain),
    ),
});
