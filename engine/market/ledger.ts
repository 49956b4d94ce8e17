import type { BookOrder, NoTradeReason, Settlement, Traded, Unserved } from '../../sdk/index.js';
import type { Population } from '../traders/population.js';
import type { Cleared } from './exchange.js';
import { PlacedOrder } from './placed-order.js';
import { SelfTrades } from './self-trades.js';

/** How a trader's stay ended. */
export type TraderStatus = 'traded' | NoTradeReason;

export const STATUSES: readonly TraderStatus[] = [
  'traded',
  'refused',
  'priced-out',
  'expired',
  'no-order',
  'invalid-order',
];

/** Indexes into STATUSES. */
export const Status = {
  traded: 0,
  refused: 1,
  pricedOut: 2,
  expired: 3,
  noOrder: 4,
  invalidOrder: 5,
} as const;

/** What last became of a trader's orders. It decides the status of a trader who leaves with none in the book. */
const Progress = { nothingSent: 0, rejected: 1, inTransit: 2, withdrawn: 3 } as const;
const STATUS_ON_LEAVING = [Status.noOrder, Status.invalidOrder, Status.expired, Status.expired];

/** Whether the item or the money of a trade in this period reaches the trader before its true departure. */
export function settlesInTime(
  settlement: Settlement,
  order: BookOrder,
  period: number,
  trueDeparture: number,
): boolean {
  return (settlement === 'delayed' ? order.departure : period) <= trueDeparture;
}

/** A trade's worth to a trader. Whatever comes after its true departure is worth nothing to it. */
export function tradeUtility(buys: boolean, trueValue: number, price: number, inTime: boolean): number {
  return buys ? (inTime ? trueValue : 0) - price : (inTime ? price : 0) - trueValue;
}

type Claims = Readonly<Record<'arrivals' | 'departures' | 'values', Float64Array>>;

const noClaims = (size: number): Claims => ({
  arrivals: new Float64Array(size),
  departures: new Float64Array(size),
  values: new Float64Array(size),
});

/** How each trader's stay ended, by its index in the population. Only its own methods write to it. */
export class Ledger {
  readonly statuses: Uint8Array;
  /** The period in which each stay ended, or 0 until it has. */
  readonly periods: Float64Array;
  readonly prices: Float64Array;
  /** 1 for a trade that settled after the trader's true departure. */
  readonly late: Uint8Array;
  /** The trader's last valid order. The arrival is 0 if it had none. */
  readonly claimed: Claims;
  /** The trades within one owner. Absent if no trader has an owner. */
  readonly selfTrades: SelfTrades | undefined;
  /** How many items a dealer bought, and sold. */
  dealerBought = 0;
  dealerSold = 0;
  readonly #onEnd: ((trader: number) => void) | undefined;
  private readonly progress: Uint8Array;
  private bought = 0;

  /** @param onEnd - Called with each trader whose stay ends. */
  constructor(
    private readonly population: Population,
    { claimed, onEnd }: { claimed?: Claims; onEnd?: (trader: number) => void },
  ) {
    this.claimed = claimed ?? noClaims(population.size);
    this.#onEnd = onEnd;
    this.selfTrades = population.owners && new SelfTrades(population.owners);
    this.statuses = new Uint8Array(population.size).fill(Status.noOrder);
    this.periods = new Float64Array(population.size);
    this.prices = new Float64Array(population.size);
    this.late = new Uint8Array(population.size);
    this.progress = new Uint8Array(population.size);
  }

  /** A ledger in which every trader has claimed its true type, and expires unless a clearing takes its order. */
  static truthful(population: Population): Ledger {
    const ledger = new Ledger(population, { claimed: population });
    ledger.statuses.fill(Status.expired);
    ledger.periods.set(population.departures);
    return ledger;
  }

  /** An order has set out from an agent with latency. */
  noteInTransit(trader: number): void {
    this.progress[trader] = Progress.inTransit;
  }

  /** An order that was in transit has reached the market, and is about to be checked. */
  noteDelivered(trader: number): void {
    if (this.claimed.arrivals[trader] === 0) this.progress[trader] = Progress.nothingSent;
  }

  noteAccepted(trader: number, { arrival, departure, value }: BookOrder): void {
    const { claimed } = this;
    claimed.arrivals[trader] = arrival;
    claimed.departures[trader] = departure;
    claimed.values[trader] = value;
  }

  noteRejected(trader: number): void {
    if (this.progress[trader] === Progress.nothingSent) this.progress[trader] = Progress.rejected;
  }

  noteWithdrawn(trader: number): void {
    this.progress[trader] = Progress.withdrawn;
  }

  leaveWithoutOrder(trader: number, period: number): void {
    this.end(trader, STATUS_ON_LEAVING[this.progress[trader]], period);
  }

  hasLeft(trader: number): boolean {
    return this.periods[trader] > 0;
  }

  /** Ends the stays of the traders whose orders left the book in a clearing. */
  settle(cleared: Cleared, settlement: Settlement): void {
    const { period, matches, dealerTrades } = cleared;
    for (let at = 0; at < matches.length; at++) {
      const match = matches[at];
      this.trade(match.buyer, match.buyerPrice, period, settlement);
      this.trade(match.seller, match.sellerPrice, period, settlement);
      this.selfTrades?.noteMatch(PlacedOrder.traderIndex(match.buyer), PlacedOrder.traderIndex(match.seller));
    }
    for (let at = 0; at < dealerTrades.length; at++) {
      const { order, price } = dealerTrades[at];
      this.trade(order, price, period, settlement);
      if (order.side === 'buyer') this.dealerSold++;
      else this.dealerBought++;
      this.selfTrades?.noteDealerTrade(PlacedOrder.traderIndex(order), order.side === 'buyer');
    }
    this.endAll(cleared.refused, Status.refused, period);
    this.endAll(cleared.pricedOut, Status.pricedOut, period);
    this.endAll(cleared.expired, Status.expired, period);
  }

  private end(trader: number, status: number, period: number): void {
    this.statuses[trader] = status;
    this.periods[trader] = period;
    this.#onEnd?.(trader);
  }

  private endAll(orders: readonly PlacedOrder[], status: number, period: number): void {
    for (let at = 0; at < orders.length; at++) this.end(PlacedOrder.traderIndex(orders[at]), status, period);
  }

  private trade(order: PlacedOrder, price: number, period: number, settlement: Settlement): void {
    const { departures, buys } = this.population;
    const trader = PlacedOrder.traderIndex(order);
    this.prices[trader] = price;
    this.late[trader] = settlesInTime(settlement, order, period, departures[trader]) ? 0 : 1;
    this.bought += buys[trader];
    this.end(trader, Status.traded, period);
  }

  lastClaim(trader: number): Pick<BookOrder, 'arrival' | 'departure' | 'value'> | undefined {
    const { arrivals, departures, values } = this.claimed;
    if (arrivals[trader] === 0) return undefined;
    return { arrival: arrivals[trader], departure: departures[trader], value: values[trader] };
  }

  /** Whether the trader's last order was its true type, when it was sent. */
  toldTruth(trader: number, latency = 0): boolean {
    const { claimed, population } = this;
    return (
      claimed.values[trader] === population.values[trader] &&
      claimed.arrivals[trader] === population.arrivals[trader] + latency &&
      claimed.departures[trader] === population.departures[trader]
    );
  }

  traded(trader: number): boolean {
    return this.statuses[trader] === Status.traded;
  }

  /** How many items reached a buyer. Without a dealer, that is how many pairs traded. */
  trades(): number {
    return this.bought;
  }

  utility(trader: number): number {
    if (!this.traded(trader)) return 0;
    const { buys, values } = this.population;
    return tradeUtility(buys[trader] === 1, values[trader], this.prices[trader], !this.late[trader]);
  }

  /** What a trader who traded adds to the surplus. Payments cancel out, all but those that reach a seller too late. */
  surplus(trader: number): number {
    const { buys, values } = this.population;
    if (buys[trader]) return this.late[trader] ? 0 : values[trader];
    return this.late[trader] ? -values[trader] - this.prices[trader] : -values[trader];
  }

  outcome(trader: number): Traded | Unserved {
    const status = STATUSES[this.statuses[trader]];
    const id = this.population.ids[trader];
    const period = this.periods[trader];
    return status === 'traded'
      ? { status, trader: id, period, price: this.prices[trader], utility: this.utility(trader) }
      : { status, trader: id, period, utility: 0 };
  }
}
