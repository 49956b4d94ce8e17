import type { MarketRules } from '../../sdk/index.js';
import type { Population } from '../traders/population.js';
import { TurnoverMap } from '../mechanisms/turnover-map.js';
import { STATUSES, type Ledger } from './ledger.js';
import { OpenBook } from './open-book.js';
import type { OrderBook } from './order-book.js';
import { explainTerms, explainUnknownTrader, type UncheckedOrder } from './order-check.js';
import { PlacedOrder } from './placed-order.js';
import type { MarketEvent } from './public-events.js';
import type { Seat } from './seat.js';

/** A scan of up to this many traders is quicker than a look-up by id. */
const FEW = 16;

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
  hasRejections = false;
  private readonly live: (PlacedOrder | undefined)[];
  /** In an open market, the traders with an order, by id. A revision finds its trader faster here than in the population. */
  private readonly standing: TurnoverMap<string, number> | undefined;
  /** In an open market, whose order came after each trader's last time. Most agents revise in the same order each period. */
  private readonly followers: Int32Array | undefined;
  private latest = 0;

  constructor(private readonly setting: DeskSetting) {
    this.live = new Array<PlacedOrder | undefined>(setting.population.size).fill(undefined);
    this.standing = setting.book instanceof OpenBook ? new TurnoverMap() : undefined;
    this.followers = this.standing && new Int32Array(setting.population.size);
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
    const { followers } = this;
    const newest = this.arrived - 1;
    if (typeof id !== 'string' || newest < 0) return undefined;
    // Most orders answer an arrival or come in their usual turn, and need no lookup.
    const likely = followers ? followers[this.latest] : newest;
    const trader = population.ids[likely] === id ? likely : this.lookUp(id);
    if (trader === undefined || trader > newest || assignment[trader] !== seat.index) return undefined;
    if (followers) this.latest = followers[this.latest] = trader;
    return trader;
  }

  private lookUp(id: string): number | undefined {
    const { silent, standing } = this;
    const { population } = this.setting;
    if (standing && population.ids[this.arrived - 1] === id) return this.arrived - 1;
    // A delayed order is for a trader who is still silent. Finding it here saves indexing every id.
    if (!standing && silent.length <= FEW)
      for (let at = 0; at < silent.length; at++) if (population.ids[silent[at]] === id) return silent[at];
    return standing?.get(id) ?? population.indexOf(id);
  }

  take(seat: Seat, sent: UncheckedOrder, period: number): void {
    const { population, rules, book, ledger, onEvent } = this.setting;
    const trader = this.find(seat, sent.trader);
    if (trader === undefined) {
      seat.misaddressed++;
      return this.reject(seat, sent, period, explainUnknownTrader(sent));
    }

    if (sent.withdraw === true) return this.withdraw(seat, sent, trader, period);

    const old = this.live[trader];
    const arrival = old ? old.arrival : period;
    const problem = this.explainTiming(trader, period) ?? explainTerms(sent, arrival, period, rules.patience);
    if (problem !== undefined) return this.rejectFor(trader, seat, sent, period, problem);

    const id = population.ids[trader];
    const side = population.buys[trader] ? 'buyer' : 'seller';
    const departure = sent.departure as number;
    const value = sent.value as number;
    const order = new PlacedOrder(trader, id, side, arrival, departure, value, this.setting.freezes);
    if (old && book instanceof OpenBook) book.revise(old, order);
    else book.place(order);
    if (!old) this.standing?.set(id, trader);
    this.live[trader] = order;
    ledger.noteAccepted(trader, order);
    seat.orders++;
    onEvent?.({ type: 'order', period, agent: seat.label, trader: id, departure, value });
  }

  /**
   * Takes an order from an agent with latency. What is already wrong with it is a fault at once, so that latency
   * neither hides a mistake nor lets an agent send ahead for a trader who has yet to arrive.
   */
  post(seat: Seat, sent: UncheckedOrder, period: number): void {
    const { ledger } = this.setting;
    const trader = this.find(seat, sent.trader);
    if (trader === undefined || ledger.hasLeft(trader)) return this.take(seat, sent, period);
    if (sent.withdraw !== true) {
      // The order's stay counts from when it reaches the market, and is checked then.
      const problem = explainTerms(sent, period, period, Infinity);
      if (problem !== undefined) return this.rejectFor(trader, seat, sent, period, problem);
      ledger.noteInTransit(trader);
    }
    seat.delay(sent, period);
  }

  /** Takes an order at the end of its transit. If its trader has left or its departure is past, it is lost without a fault. */
  takeLate(seat: Seat, sent: UncheckedOrder, period: number): void {
    const { ledger } = this.setting;
    const trader = this.find(seat, sent.trader)!;
    if (ledger.hasLeft(trader) || this.isOverdue(trader, period)) return;
    if (sent.withdraw !== true && (sent.departure as number) < period) return;
    if (sent.withdraw !== true) ledger.noteDelivered(trader);
    this.take(seat, sent, period);
  }

  private withdraw(seat: Seat, sent: UncheckedOrder, trader: number, period: number): void {
    const { book, ledger, onEvent } = this.setting;
    if (ledger.hasLeft(trader)) return this.reject(seat, sent, period, this.explainLeft(trader));
    if (!(book instanceof OpenBook)) {
      const problem = 'An order cannot be withdrawn from a sealed market. See market.rules.visibility.';
      return this.rejectFor(trader, seat, sent, period, problem);
    }
    const order = this.live[trader];
    if (!order) return;
    book.withdraw(order);
    this.forget(trader);
    ledger.noteWithdrawn(trader);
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
    if (ledger.hasLeft(trader)) return this.explainLeft(trader);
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
    sent: UncheckedOrder,
    period: number,
    explanation: string,
  ): void {
    this.setting.ledger.noteRejected(trader);
    this.reject(seat, sent, period, explanation);
  }

  private reject(seat: Seat, sent: UncheckedOrder, period: number, explanation: string): void {
    const trader = typeof sent.trader === 'string' ? sent.trader : '';
    const rejected = { status: 'rejected', trader, period, explanation } as const;
    seat.faults++;
    seat.firstFault ??= `Period ${period}${trader && `, trader ${trader}`}: ${explanation}`;
    seat.untold.push(rejected);
    this.hasRejections = true;
    this.setting.onEvent?.({ type: 'outcome', agent: seat.label, ...rejected });
  }
}
