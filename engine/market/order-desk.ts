import type { MarketRules } from '../../sdk/index.js';
import type { Population } from '../traders/population.js';
import type { Exchange } from './exchange.js';
import { Status, STATUSES, type Ledger } from './ledger.js';
import { explainTerms, explainUnknownTrader, type Claim } from './order-check.js';
import { PlacedOrder } from './placed-order.js';
import type { MarketEvent } from './public-events.js';
import type { Seat } from './seat.js';

/** The parts of a market that the desk works with. */
export interface DeskSetting {
  readonly population: Population;
  readonly deal: Uint16Array;
  readonly rules: MarketRules;
  readonly exchange: Exchange;
  readonly ledger: Ledger;
  readonly onEvent: ((event: MarketEvent) => void) | undefined;
}

/** Takes agents' orders: a valid one goes into the book, and any other counts as a fault. */
export class OrderDesk {
  /** How many traders have arrived. They are the first ones of the population. */
  arrived = 0;
  private readonly live: (PlacedOrder | undefined)[];

  constructor(private readonly setting: DeskSetting) {
    this.live = new Array<PlacedOrder | undefined>(setting.population.size).fill(undefined);
  }

  hasOrder(trader: number): boolean {
    return this.live[trader] !== undefined;
  }

  forget(trader: number): void {
    this.live[trader] = undefined;
  }

  /** The index of one of the seat's traders who has arrived. */
  find(seat: Seat, id: unknown): number | undefined {
    const { population, deal } = this.setting;
    const newest = this.arrived - 1;
    if (typeof id !== 'string' || newest < 0) return undefined;
    // Most orders answer an arrival, and need no lookup.
    const trader = population.ids[newest] === id ? newest : population.indexOf(id);
    return trader !== undefined && trader <= newest && deal[trader] === seat.index ? trader : undefined;
  }

  take(seat: Seat, claim: Claim, period: number): void {
    const { population, rules, exchange, ledger, onEvent } = this.setting;
    const trader = this.find(seat, claim.trader);
    if (trader === undefined) return this.reject(seat, claim, period, explainUnknownTrader(claim));

    const old = this.live[trader];
    const arrival = old ? old.arrival : period;
    const problem = this.explainTiming(trader) ?? explainTerms(claim, arrival, period, rules.patience);
    if (problem !== undefined) {
      if (ledger.periods[trader] === 0) ledger.statuses[trader] = Status.invalidOrder;
      return this.reject(seat, claim, period, problem);
    }

    const id = population.ids[trader];
    const side = population.buys[trader] ? 'buyer' : 'seller';
    const departure = claim.departure as number;
    const value = claim.value as number;
    const order = new PlacedOrder(trader, id, side, arrival, departure, value);
    if (old) exchange.revise(old, order);
    else exchange.place(order);
    this.live[trader] = order;
    ledger.recordClaim(trader, order);
    seat.orders++;
    onEvent?.({ type: 'order', period, agent: seat.label, trader: id, departure, value });
  }

  private explainTiming(trader: number): string | undefined {
    const { ledger, rules } = this.setting;
    if (ledger.periods[trader] > 0) {
      const status = STATUSES[ledger.statuses[trader]];
      return `The trader left in period ${ledger.periods[trader]} (${status}). Watch outcomes$ to see who has left.`;
    }
    if (this.live[trader] && rules.visibility === 'sealed') {
      return 'A sealed market takes one order per trader, and the first one stands. See market.rules.visibility.';
    }
    return undefined;
  }

  private reject(seat: Seat, claim: Claim, period: number, explanation: string): void {
    const trader = typeof claim.trader === 'string' ? claim.trader : '';
    const rejected = { status: 'rejected', trader, period, explanation } as const;
    seat.faults++;
    seat.firstFault ??= `Period ${period}${trader && `, trader ${trader}`}: ${explanation}`;
    seat.untold.push(rejected);
    this.setting.onEvent?.({ type: 'outcome', agent: seat.label, ...rejected });
  }
}
