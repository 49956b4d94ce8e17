import type { MarketRules } from '../../sdk/index.js';
import type { Population } from '../traders/population.js';
import { TurnoverMap } from '../mechanisms/turnover-map.js';
import { Status, STATUSES, type Ledger } from './ledger.js';
import { OpenBook } from './open-book.js';
import type { OrderBook } from './order-book.js';
import { explainTerms, explainUnknownTrader, type UncheckedOrder } from './order-check.js';
import { PlacedOrder } from './placed-order.js';
import type { MarketEvent } from './public-events.js';
import type { Seat } from './seat.js';
import type { LatencyQueue } from './latency-queue.js';

/** Up to this many traders are quicker to go through than to look up. */
const FEW = 16;

/** The parts of a market that the desk works with. */
export interface DeskSetting {
  readonly population: Population;
  readonly assignment: Uint16Array;
  readonly rules: MarketRules;
  readonly book: OrderBook;
  readonly freezes: boolean;
  readonly ledger: Ledger;
  readonly onEvent: ((event: MarketEvent) => void) | undefined;
}

/** Takes agents' orders: a valid one goes into the book, and any other counts as a fault. */
export class OrderDesk {
  /** How many traders have arrived. They are the first ones of the population. */
  arrived = 0;
  /** Traders who are present and may have no order standing. */
  readonly silent: number[] = [];
  /** Whether any seat has rejections that it has yet to be told. */
  hasRejected = false;
  private readonly live: (PlacedOrder | undefined)[];
  /** In an open market, who has an order, by id. The benchmark's revisions are faster here than in the whole population. */
  private readonly standing: TurnoverMap<string, number> | undefined;

  constructor(private readonly setting: DeskSetting) {
    this.live = new Array<PlacedOrder | undefined>(setting.population.size).fill(undefined);
    this.standing = setting.book instanceof OpenBook ? new TurnoverMap() : undefined;
  }

  hasOrder(trader: number): boolean {
    return this.live[trader] !== undefined;
  }

  forget(trader: number): void {
    this.live[trader] = undefined;
    this.standing?.delete(this.setting.population.ids[trader]);
  }

  /** The index of one of the seat's traders who has arrived. */
  find(seat: Seat, id: unknown): number | undefined {
    const { population, assignment } = this.setting;
    const newest = this.arrived - 1;
    if (typeof id !== 'string' || newest < 0) return undefined;
    // Most orders answer an arrival, and need no lookup.
    const trader = population.ids[newest] === id ? newest : this.lookUp(id);
    return trader !== undefined && trader <= newest && assignment[trader] === seat.index ? trader : undefined;
  }

  private lookUp(id: string): number | undefined {
    const { silent, standing } = this;
    const { population } = this.setting;
    // A delayed order is for a trader who is still silent. Finding it here saves indexing every id.
    if (!standing && silent.length <= FEW)
      for (let at = 0; at < silent.length; at++) if (population.ids[silent[at]] === id) return silent[at];
    return standing?.get(id) ?? population.indexOf(id);
  }

  take(seat: Seat, claim: UncheckedOrder, period: number): void {
    const { population, rules, book, ledger, onEvent } = this.setting;
    const trader = this.find(seat, claim.trader);
    if (trader === undefined) {
      seat.misaddressed++;
      return this.reject(seat, claim, period, explainUnknownTrader(claim));
    }

    if (claim.withdraw === true) return this.withdraw(seat, claim, trader, period);

    const old = this.live[trader];
    const arrival = old ? old.arrival : period;
    const problem =
      this.explainTiming(trader, period) ?? explainTerms(claim, arrival, period, rules.patience);
    if (problem !== undefined) return this.rejectFor(trader, seat, claim, period, problem);

    const id = population.ids[trader];
    const side = population.buys[trader] ? 'buyer' : 'seller';
    const departure = claim.departure as number;
    const value = claim.value as number;
    const order = new PlacedOrder(trader, id, side, arrival, departure, value, this.setting.freezes);
    if (old && book instanceof OpenBook) book.revise(old, order);
    else book.place(order);
    if (!old) this.standing?.set(id, trader);
    this.live[trader] = order;
    ledger.recordClaim(trader, order);
    seat.orders++;
    onEvent?.({ type: 'order', period, agent: seat.label, trader: id, departure, value });
  }

  /**
   * Sends an order on its way. What is wrong with it already is a fault now, so that latency neither hides a
   * mistake nor lets an agent send ahead for a trader who has yet to arrive.
   */
  post(seat: Seat, claim: UncheckedOrder, period: number, line: LatencyQueue): void {
    const { ledger } = this.setting;
    const trader = this.find(seat, claim.trader);
    if (trader === undefined || ledger.periods[trader] > 0) return this.take(seat, claim, period);
    if (claim.withdraw !== true) {
      // Its stay counts from when it reaches the market, and is checked then.
      const problem = explainTerms(claim, period, period, Infinity);
      if (problem !== undefined) return this.rejectFor(trader, seat, claim, period, problem);
      ledger.statuses[trader] = Status.expired;
    }
    line.send(claim, period);
  }

  /** Takes an order that was posted. One whose trader or departure has gone by is lost, and is no fault. */
  takeLate(seat: Seat, claim: UncheckedOrder, period: number): void {
    const { ledger } = this.setting;
    const trader = this.find(seat, claim.trader)!;
    if (ledger.periods[trader] > 0 || this.isOverdue(trader, period)) return;
    if (claim.withdraw !== true && (claim.departure as number) < period) return;
    const first = ledger.claimed.arrivals[trader] === 0;
    // Until an order is accepted, its trader has only `expired` for being on the way.
    if (first && claim.withdraw !== true) ledger.statuses[trader] = Status.noOrder;
    this.take(seat, claim, period);
  }

  private withdraw(seat: Seat, claim: UncheckedOrder, trader: number, period: number): void {
    const { book, ledger, onEvent } = this.setting;
    if (ledger.periods[trader] > 0) return this.reject(seat, claim, period, this.explainLeft(trader));
    if (!(book instanceof OpenBook)) {
      const problem = 'An order cannot be withdrawn from a sealed market. See market.rules.visibility.';
      return this.rejectFor(trader, seat, claim, period, problem);
    }
    const order = this.live[trader];
    if (!order) return;
    book.withdraw(order);
    this.forget(trader);
    ledger.statuses[trader] = Status.expired;
    this.silent.push(trader);
    const { departure, value } = order;
    onEvent?.({
      type: 'order',
      period,
      agent: seat.label,
      trader: order.trader,
      departure,
      value,
      withdraw: true,
    });
  }

  /** Whether only an order, now withdrawn, had kept the trader past its true departure. */
  private isOverdue(trader: number, period: number): boolean {
    return !this.live[trader] && this.setting.population.departures[trader] < period;
  }

  private explainLeft(trader: number): string {
    const { ledger } = this.setting;
    const status = STATUSES[ledger.statuses[trader]];
    return `The trader left in period ${ledger.periods[trader]} (${status}). Watch outcomes$ to see who has left.`;
  }

  private explainTiming(trader: number, period: number): string | undefined {
    const { ledger, rules } = this.setting;
    if (ledger.periods[trader] > 0) return this.explainLeft(trader);
    if (this.isOverdue(trader, period)) {
      return "The trader's true departure is past, so it left with the order that was withdrawn. Revise an order to keep it.";
    }
    if (this.live[trader] && rules.visibility === 'sealed') {
      return 'A sealed market takes one order per trader, and the first one stands. See market.rules.visibility.';
    }
    return undefined;
  }

  private rejectFor(
    trader: number,
    seat: Seat,
    claim: UncheckedOrder,
    period: number,
    explanation: string,
  ): void {
    const { statuses, periods } = this.setting.ledger;
    if (periods[trader] === 0 && statuses[trader] === Status.noOrder) statuses[trader] = Status.invalidOrder;
    this.reject(seat, claim, period, explanation);
  }

  private reject(seat: Seat, claim: UncheckedOrder, period: number, explanation: string): void {
    const trader = typeof claim.trader === 'string' ? claim.trader : '';
    const rejected = { status: 'rejected', trader, period, explanation } as const;
    seat.faults++;
    seat.firstFault ??= `Period ${period}${trader && `, trader ${trader}`}: ${explanation}`;
    seat.untold.push(rejected);
    this.hasRejected = true;
    this.setting.onEvent?.({ type: 'outcome', agent: seat.label, ...rejected });
  }
}
