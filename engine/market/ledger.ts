import type { BookOrder, NoTradeReason, Settlement, Traded, Unserved } from '../../sdk/index.js';
import type { Population } from '../traders/population.js';
import type { Cleared } from './exchange.js';
import { PlacedOrder } from './placed-order.js';
import { SelfTrades } from './self-trades.js';
import { settlesInTime, tradeUtility } from './utility.js';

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

type Claims = Readonly<Record<'arrivals' | 'departures' | 'values', Float64Array>>;

const noClaims = (size: number): Claims => ({
  arrivals: new Float64Array(size),
  departures: new Float64Array(size),
  values: new Float64Array(size),
});

/** How each trader's stay ended, by its index in the population. */
export class Ledger {
  readonly statuses: Uint8Array;
  /** 0 until the trader's stay has ended. */
  readonly periods: Float64Array;
  readonly prices: Float64Array;
  /** 1 for a trade that settled after the trader's true departure. */
  readonly late: Uint8Array;
  /** The trader's last valid order. The arrival is 0 if it had none. */
  readonly claimed: Claims;
  /** Absent if nobody has an owner. */
  readonly selfTrades: SelfTrades | undefined;
  /** How many items a dealer bought, and sold. */
  dealerBought = 0;
  dealerSold = 0;
  readonly #onEnd: ((trader: number) => void) | undefined;
  private bought = 0;

  /** @param onEnd - Hears of each stay as it ends. */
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
  }

  /** Ends the stays of all whose orders left the book in a clearing. */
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

  end(trader: number, status: number, period: number): void {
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

  recordClaim(trader: number, { arrival, departure, value }: BookOrder): void {
    const { claimed } = this;
    claimed.arrivals[trader] = arrival;
    claimed.departures[trader] = departure;
    claimed.values[trader] = value;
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
