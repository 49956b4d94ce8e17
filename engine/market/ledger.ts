import type { BookOrder, NoTradeReason, Settlement, Traded, Unserved } from '../../sdk/index.js';
import type { Population } from '../traders/population.js';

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

/** How each trader's stay ended, by its index in the population. */
export class Ledger {
  readonly statuses: Uint8Array;
  /** 0 until the trader's stay has ended. */
  readonly periods: Float64Array;
  readonly prices: Float64Array;
  /** 1 for a trade that settled after the trader's true departure. */
  readonly late: Uint8Array;
  /** The trader's last valid order. The arrival is 0 if it had none. */
  readonly claimed: Readonly<Record<'arrivals' | 'departures' | 'values', Float64Array>>;

  constructor(private readonly population: Population) {
    this.statuses = new Uint8Array(population.size).fill(Status.noOrder);
    this.periods = new Float64Array(population.size);
    this.prices = new Float64Array(population.size);
    this.late = new Uint8Array(population.size);
    const column = (): Float64Array => new Float64Array(population.size);
    this.claimed = { arrivals: column(), departures: column(), values: column() };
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
    const { buys, size } = this.population;
    let count = 0;
    for (let trader = 0; trader < size; trader++) if (this.traded(trader)) count += buys[trader];
    return count;
  }

  utility(trader: number): number {
    if (!this.traded(trader)) return 0;
    const { buys, values } = this.population;
    return tradeUtility(buys[trader] === 1, values[trader], this.prices[trader], !this.late[trader]);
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
