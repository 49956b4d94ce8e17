import { Exchange, rulesOf, type Cleared } from '../../../engine/market/exchange.js';
import { settlesInTime, tradeUtility, type TraderStatus } from '../../../engine/market/ledger.js';
import { PlacedOrder } from '../../../engine/market/placed-order.js';
import type { Settlement } from '../../../sdk/index.js';
import type { Claim, Ending } from '../result.js';
import type { AuditedMarket } from '../whole-replay.js';

/** How a liar's stay ended, and what went on meanwhile. */
export interface Trace extends Ending {
  /** A hash of who left the book, when and how, during its stay. It shows thresholds that the ending hides. */
  readonly course: number;
}

/** A market between two periods. */
interface Position {
  readonly exchange: Exchange;
  /** The first trader who has yet to arrive. */
  next: number;
  /** The last period cleared, and the span of played periods that it is in. */
  period: number;
  span: number;
}

const NOBODY = -1;
/** Opening a market costs about as much as this many orders in a book. */
const OPENING_WORK = 100;

const stir = (hash: number, order: PlacedOrder, event: number): number =>
  (hash + Math.imul(Math.imul(PlacedOrder.traderIndex(order) + 1, 0x9e3779b1) ^ event, 0x85ebca6b)) | 0;

/**
 * Replays only what decides a liar's ending, without agents. The periods before its order cannot depend on
 * what the order says, so they are played once and forked; the periods after it has left cannot change its
 * ending, so they are not played. Truthful traders react to nothing, so their orders are known beforehand.
 */
export class ShortReplay {
  /** Periods cleared plus orders in their books: a measure of time that is the same on every machine. */
  work = 0;
  /** The truthful market, up to the latest liar's arrival. Absent when replays start from the opening. */
  private readonly trunk: Position | undefined;
  private readonly orders = new Map<number, PlacedOrder>();
  private readonly settlement: Settlement;

  constructor(
    private readonly market: AuditedMarket,
    mayFork: boolean,
  ) {
    this.settlement = rulesOf(market.mechanism, market.population).settlement;
    const opening = this.open();
    this.trunk = mayFork && opening.exchange.fork() ? opening : undefined;
  }

  get forks(): boolean {
    return this.trunk !== undefined;
  }

  /** Gives the function that tries one trader's claims. Take traders in order of index, one at a time. */
  claimsOf(trader: number): (claim: Claim) => Trace {
    const { trunk } = this;
    if (!trunk) return (claim) => this.play(this.advance(this.open(), claim.arrival, trader), trader, claim);

    this.advance(trunk, this.market.population.arrivals[trader], NOBODY);
    this.orders.clear();
    const starts = new Map<number, Position>();
    return (claim) => {
      let start = starts.get(claim.arrival);
      if (!start) starts.set(claim.arrival, (start = this.advance(this.fork(trunk), claim.arrival, trader)));
      return this.play(this.fork(start), trader, claim);
    };
  }

  private open(): Position {
    const { mechanism, population, seed } = this.market;
    this.work += OPENING_WORK;
    return { exchange: Exchange.open(mechanism, population, seed), next: 0, period: 0, span: 0 };
  }

  private fork({ exchange, next, period, span }: Position): Position {
    const copy = exchange.fork();
    if (!copy) throw new TypeError('A fork of the mechanism cannot be forked again.');
    // A mechanism keeps about as many past periods as the patience, and a fork copies them.
    this.work += 1 + (this.market.population.patience >> 3);
    return { exchange: copy, next, period, span };
  }

  /** Plays the periods that the engine would, up to but not including `until`. */
  private advance(position: Position, until: number, absent: number): Position {
    const { spans } = this.market.population;
    for (;;) {
      if (position.period >= spans[position.span].last) position.span++;
      const period = Math.max(position.period + 1, spans[position.span].first);
      if (period >= until) return position;
      this.clear(position, period, absent);
    }
  }

  private clear(position: Position, period: number, absent: number): Cleared {
    const { arrivals } = this.market.population;
    for (; position.next < arrivals.length && arrivals[position.next] === period; position.next++) {
      if (position.next !== absent) position.exchange.place(this.truthfulOrder(position.next));
    }
    position.period = period;
    const cleared = position.exchange.clear(period);
    this.work += 1 + cleared.book.length;
    return cleared;
  }

  private truthfulOrder(trader: number): PlacedOrder {
    let order = this.orders.get(trader);
    if (!order) this.orders.set(trader, (order = this.order(trader, this.market.population.trader(trader))));
    return order;
  }

  private order(trader: number, { arrival, departure, value }: Claim): PlacedOrder {
    const { ids, buys } = this.market.population;
    return new PlacedOrder(trader, ids[trader], buys[trader] ? 'buyer' : 'seller', arrival, departure, value);
  }

  private play(position: Position, trader: number, claim: Claim): Trace {
    const order = this.order(trader, claim);
    position.exchange.place(order);
    let course = 0;
    for (let period = claim.arrival; ; period++) {
      const { matches, refused, pricedOut } = this.clear(position, period, trader);
      const event = 4 * (period - claim.arrival);
      let price: number | null = null;
      let status: TraderStatus | undefined = period === claim.departure ? 'expired' : undefined;
      for (const { buyer, seller, buyerPrice, sellerPrice } of matches) {
        course = stir(stir(course, buyer, event), seller, event);
        if (buyer === order) price = buyerPrice;
        else if (seller === order) price = sellerPrice;
      }
      for (const other of refused) {
        course = stir(course, other, event + 1);
        if (other === order) status = 'refused';
      }
      for (const other of pricedOut) {
        course = stir(course, other, event + 2);
        if (other === order) status = 'priced-out';
      }
      if (price !== null) {
        const { values, departures } = this.market.population;
        const inTime = settlesInTime(this.settlement, order, period, departures[trader]);
        const utility = tradeUtility(order.side === 'buyer', values[trader], price, inTime);
        return { status: 'traded', period, price, utility, course };
      }
      if (status) return { status, period, price, utility: 0, course };
    }
  }
}
