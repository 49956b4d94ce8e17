import type { TraderStatus } from '../../../engine/index.js';
import {
  Exchange,
  OpenBook,
  PlacedOrder,
  rulesOf,
  settlesInTime,
  tradeUtility,
  type Cleared,
} from '../../../engine/internal.js';
import type { Settlement } from '../../../sdk/index.js';
import type { FieldOrder } from './field-orders.js';
import type { Lie, Report, Ending } from './lie.js';
import type { AuditedMarket } from './whole-replay.js';

/** How the orders of a lie ended, and what went on from the first one's arrival until the last had left. */
export interface Trace {
  /** In the order of the lie. A shill's utility is by its claim. */
  readonly endings: readonly Ending[];
  /** A hash of who left the book, when and how. It shows thresholds that the endings hide. */
  readonly exitHash: number;
  /** The sum of all prices paid and received. */
  readonly turnover: number;
}

/** Plays lies that have the same ids, in the same order. */
export type Replay = (lie: Lie) => Trace;

/** A market between two periods. */
interface Position {
  readonly exchange: Exchange;
  /** The first order that has yet to be sent. In a truthful market, that is its trader's index. */
  next: number;
  /** The traders who will send more, if they are still there: each with its standing order, if it has one. */
  revising: Map<number, PlacedOrder | undefined> | undefined;
  /** The last period cleared, and the span of played periods that it is in. */
  period: number;
  span: number;
}

/** The index of each trader of a lie, in its order. A shill's is the size of the population. */
type TraderIndexes = readonly number[];

/** Opening a market costs about as much as this many orders in a book. */
const OPENING_WORK = 100;

const addToHash = (hash: number, order: PlacedOrder, event: number): number =>
  (hash + Math.imul(Math.imul(PlacedOrder.traderIndex(order) + 1, 0x9e3779b1) ^ event, 0x85ebca6b)) | 0;

const ordersGone = ({ matches, dealerTrades, refused, pricedOut, expired }: Cleared): PlacedOrder[] => [
  ...matches.flatMap(({ buyer, seller }) => [buyer, seller]),
  ...dealerTrades.map(({ order }) => order),
  ...refused,
  ...pricedOut,
  ...expired,
];

export const startOf = (lie: Lie): number =>
  lie.reduce((first, { claim }) => Math.min(first, claim.arrival), Infinity);

/**
 * Replays only what decides the endings of a lie's orders, without agents. The periods before them cannot
 * depend on what they say, so those are played once and forked; the periods after they have left cannot change
 * their endings, so those are not played. The other traders' orders are known beforehand, and do not react.
 */
export class ShortReplay {
  /** Periods cleared plus orders in their books: a measure of time that is the same on every machine. */
  work = 0;
  /** The market without a lie, as far as it has been approached. Absent when replays start from the opening. */
  private readonly trunk: Position | undefined;
  private readonly orders = new Map<number, PlacedOrder>();
  private readonly settlement: Settlement;
  private readonly freezes: boolean;

  constructor(
    private readonly market: AuditedMarket,
    mayFork: boolean,
  ) {
    this.settlement = rulesOf(market.mechanism, market.population).settlement;
    const opening = this.open();
    this.freezes = opening.exchange.freezes;
    this.trunk = mayFork && opening.exchange.forks ? opening : undefined;
  }

  get forks(): boolean {
    return this.trunk !== undefined;
  }

  /** Plays the market without a lie up to a period. No later lie may have a trader or an order arrive before it. */
  approach(period: number): void {
    if (!this.trunk) return;
    this.advance(this.trunk, period, []);
    this.orders.clear();
  }

  /** The replay of lies with these ids. It holds until the next approach. */
  replayOf(ids: readonly string[]): Replay {
    const { trunk } = this;
    const { population } = this.market;
    const cast = ids.map((id) => population.indexOf(id) ?? population.size);
    if (!trunk) return (lie) => this.play(this.advance(this.open(), startOf(lie), cast), cast, lie);

    const starts = new Map<number, Position>();
    return (lie) => {
      const period = startOf(lie);
      let start = starts.get(period);
      if (!start) starts.set(period, (start = this.advance(this.fork(trunk), period, cast)));
      return this.play(this.fork(start), cast, lie);
    };
  }

  private open(): Position {
    const { mechanism, population, seed } = this.market;
    this.work += OPENING_WORK;
    return {
      exchange: Exchange.open(mechanism, population, seed),
      next: 0,
      revising: undefined,
      period: 0,
      span: 0,
    };
  }

  private fork({ exchange, next, revising, period, span }: Position): Position {
    const copy = exchange.fork();
    if (!copy) throw new TypeError('A fork of the mechanism cannot be forked again.');
    // A mechanism keeps about as many past periods as the patience, and a fork copies them.
    this.work += 1 + (this.market.population.patience >> 3);
    return { exchange: copy, next, revising: revising && new Map(revising), period, span };
  }

  /** Plays the periods that the engine would, up to but not including `until`. */
  private advance(position: Position, until: number, absent: TraderIndexes): Position {
    const { spans } = this.market.population;
    for (;;) {
      if (position.period >= spans[position.span].last) position.span++;
      const period = Math.max(position.period + 1, spans[position.span].first);
      if (period >= until) return position;
      this.clear(position, period, absent);
    }
  }

  private clear(position: Position, period: number, absent: TraderIndexes): Cleared {
    const { population, orders } = this.market;
    if (orders) {
      for (; orders[position.next]?.period === period; position.next++)
        if (!absent.includes(orders[position.next].trader)) this.send(position, orders[position.next]);
    } else {
      for (
        ;
        position.next < population.size && population.arrivals[position.next] === period;
        position.next++
      )
        if (!absent.includes(position.next)) position.exchange.place(this.truthfulOrder(position.next));
    }
    position.period = period;
    const cleared = position.exchange.clear(period);
    this.work += 1 + cleared.book.length;
    if (position.revising?.size)
      for (const order of ordersGone(cleared)) position.revising.delete(PlacedOrder.traderIndex(order));
    return cleared;
  }

  /** Sends a recorded order again, unless the lie has already ended its trader's stay. */
  private send(position: Position, sent: FieldOrder): void {
    const { trader, first, last } = sent;
    const { book } = position.exchange;
    if (!first && !position.revising?.has(trader)) return;
    const old = position.revising?.get(trader);
    const order = sent.withdraw
      ? undefined
      : this.order(trader, { id: this.market.population.ids[trader], claim: sent });
    if (!old || !(book instanceof OpenBook)) book.place(order!);
    else if (order) book.revise(old, order);
    else book.withdraw(old);
    if (last) position.revising?.delete(trader);
    else (position.revising ??= new Map()).set(trader, order);
  }

  private truthfulOrder(trader: number): PlacedOrder {
    let order = this.orders.get(trader);
    if (order) return order;
    order = PlacedOrder.truthful(this.market.population, trader, this.freezes);
    this.orders.set(trader, order);
    return order;
  }

  private order(trader: number, { id, claim, shill }: Report): PlacedOrder {
    const side = shill ?? (this.market.population.buys[trader] ? 'buyer' : 'seller');
    return new PlacedOrder(trader, id, side, claim.arrival, claim.departure, claim.value, this.freezes);
  }

  private utility(order: PlacedOrder, period: number, price: number): number {
    const { values, departures } = this.market.population;
    const trader = PlacedOrder.traderIndex(order);
    const inTime = settlesInTime(this.settlement, order, period, departures[trader] ?? order.departure);
    return tradeUtility(order.side === 'buyer', values[trader] ?? order.value, price, inTime);
  }

  private play(position: Position, cast: TraderIndexes, lie: Lie): Trace {
    const start = startOf(lie);
    const endings = new Array<Ending>(lie.length);
    let waiting = lie.length;
    let exitHash = 0;
    let turnover = 0;
    let period = start;
    const end = (order: PlacedOrder, status: TraderStatus, price: number | null): void => {
      const slot = cast.indexOf(PlacedOrder.traderIndex(order));
      if (slot < 0) return;
      const utility = price === null ? 0 : this.utility(order, period, price);
      endings[slot] = { status, period, price, utility };
      waiting--;
    };

    for (; waiting > 0; period++) {
      for (let slot = 0; slot < lie.length; slot++) {
        if (lie[slot].claim.arrival === period) position.exchange.place(this.order(cast[slot], lie[slot]));
      }
      const { matches, dealerTrades, refused, pricedOut, expired } = this.clear(position, period, cast);
      const event = 4 * (period - start);
      for (const { buyer, seller, buyerPrice, sellerPrice } of matches) {
        exitHash = addToHash(addToHash(exitHash, buyer, event), seller, event);
        turnover += buyerPrice + sellerPrice;
        end(buyer, 'traded', buyerPrice);
        end(seller, 'traded', sellerPrice);
      }
      for (const { order, price } of dealerTrades) {
        exitHash = addToHash(exitHash, order, event + 3);
        // As in its fill, the price is both paid and received.
        turnover += 2 * price;
        end(order, 'traded', price);
      }
      for (const order of refused) {
        exitHash = addToHash(exitHash, order, event + 1);
        end(order, 'refused', null);
      }
      for (const order of pricedOut) {
        exitHash = addToHash(exitHash, order, event + 2);
        end(order, 'priced-out', null);
      }
      for (const order of expired) end(order, 'expired', null);
    }
    return { endings, exitHash, turnover };
  }
}
