import type { Fill, MarketRules, Mechanism } from '../../sdk/index.js';
import type { Configured } from '../configure.js';
import type { Population } from '../traders/population.js';
import { Exchange, rulesOf, type Cleared } from './exchange.js';
import { Explainer, type PlottedFigure } from './explainer.js';
import { Ledger } from './ledger.js';
import { readOrder, type UncheckedOrder } from './order-check.js';
import { OrderDesk } from './order-desk.js';
import { fillsOf, snapshotOf, type MarketEvent } from './public-events.js';
import type { Seat, SeatHost } from './seat.js';

/** One market, ready to be played. */
export interface MarketSetup {
  readonly population: Population;
  readonly mechanism: Configured<Mechanism>;
  /** A seat serves for one market only. */
  readonly seats: readonly Seat[];
  /** For each trader, the index of the seat that acts for it. */
  readonly assignment: Uint16Array;
  /** Decides the mechanism's lotteries. */
  readonly seed: number;
  readonly training: boolean;
  readonly onEvent?: (event: MarketEvent) => void;
  readonly skipBooks?: boolean;
  readonly onFill?: (fill: Fill) => void;
  readonly explain?: () => boolean;
  readonly onFigure?: (figure: PlottedFigure) => void;
}

/** The one market loop. It stops in each period between the arrivals and the clearing, where it takes orders. */
export class MarketLoop implements SeatHost {
  readonly rules: MarketRules;
  readonly ledger: Ledger;
  period = 0;
  isWaiting = false;
  private readonly seats: readonly Seat[];
  private readonly exchange: Exchange;
  private readonly desk: OrderDesk;
  private readonly explainer: Explainer | undefined;
  /** The seats with latency. */
  private readonly delayed: readonly Seat[];
  /** Which of the population's spans the period is in. */
  private span = 0;
  private takingOrders = false;
  /** The first seat that has yet to be asked for this period's orders. */
  private unasked = Infinity;
  /** Orders emitted since the last clearing, which arrive with the next tick. */
  private early: { seat: Seat; order: UncheckedOrder }[] = [];
  /** Traders whose stays ended in this period's clearing. */
  private ended: number[] = [];
  /** A sealed market's recent clearings. Agents have yet to see those from `shown` on. */
  private embargoed: Cleared[] = [];
  private shown = 0;

  constructor(private readonly setup: MarketSetup) {
    const { population, mechanism, assignment, onEvent } = setup;
    this.rules = rulesOf(mechanism, population);
    this.ledger = new Ledger(population, { onEnd: (trader) => this.noteEnd(trader) });
    this.explainer = setup.explain && onEvent ? new Explainer(setup.explain, setup.onFigure) : undefined;
    this.exchange = Exchange.open(mechanism, population, setup.seed, true, this.explainer);
    const { rules, ledger, exchange } = this;
    this.desk = new OrderDesk({
      population,
      assignment,
      rules,
      book: exchange.book,
      freezes: exchange.freezes,
      ledger,
      onEvent,
    });
    this.seats = setup.seats;
    this.delayed = setup.seats.filter(({ latency }) => latency > 0);
  }

  /** Clears the period under way, and opens the next. Returns false if there is none. */
  advance(): boolean {
    if (this.takingOrders) this.clearPeriod();
    const { spans } = this.setup.population;
    if (this.span < spans.length && this.period === spans[this.span].last) this.span++;
    if (this.span === spans.length) return false;
    const { first } = spans[this.span];
    this.openPeriod(this.period < first ? first : this.period + 1);
    return true;
  }

  /**
   * Asks the agents that answer a period at a time, and stops at one that promises its orders. They are asked in
   * the order of their seats, and one at a time, so that it cannot matter how long an answer takes.
   */
  ask(): Seat | undefined {
    while (this.unasked < this.seats.length) {
      const seat = this.seats[this.unasked++];
      if (!seat.pauses.observed) continue;
      seat.send(seat.pauses, undefined);
      if (seat.answers.promised.length > 0) return seat;
    }
    return undefined;
  }

  receive(seat: Seat, emitted: unknown): void {
    const order = readOrder(emitted);
    if (this.takingOrders) this.dispatch(seat, order);
    else this.early.push({ seat, order });
  }

  private dispatch(seat: Seat, order: UncheckedOrder): void {
    if (seat.latency > 0) this.desk.post(seat, order, this.period);
    else this.desk.take(seat, order, this.period);
  }

  private takeLateOrders(period: number): void {
    for (const seat of this.delayed) seat.deliver(period, (order) => this.desk.takeLate(seat, order, period));
  }

  private openPeriod(period: number): void {
    const previous = this.period;
    this.period = period;
    this.takingOrders = true;
    this.setup.onEvent?.({ type: 'tick', period });
    if (this.delayed.length > 0) this.takeLateOrders(period);
    if (this.early.length > 0) this.takeEarlyOrders(previous);
    for (const seat of this.seats) if (seat.ticks.observed) seat.send(seat.ticks, { period });
    this.liftEmbargo();
    this.announceArrivals();
    this.unasked = 0;
  }

  private clearPeriod(): void {
    this.tellRejections();
    this.takingOrders = false;
    const cleared = this.exchange.clear(this.period);
    this.settle(cleared);
    if (this.setup.onEvent) this.observe(cleared, this.setup.onEvent);
    this.tellRejections();
    this.tellOutcomes();
    if (this.rules.visibility === 'open') this.publish(cleared);
    else this.embargoed[this.embargoed.length] = cleared;
  }

  private liftEmbargo(): void {
    const { embargoed } = this;
    const { patience } = this.rules;
    while (this.shown < embargoed.length && embargoed[this.shown].period + patience < this.period) {
      this.publish(embargoed[this.shown++]);
    }
    if (this.shown < patience + 8) return;
    this.embargoed = embargoed.slice(this.shown);
    this.shown = 0;
  }

  private takeEarlyOrders(previous: number): void {
    for (const { seat, order } of this.early) {
      // The agent may not have heard yet that this trader left in the last clearing. That is no fault.
      const trader = this.desk.find(seat, order.trader);
      if (trader !== undefined && this.ledger.periods[trader] === previous) continue;
      this.dispatch(seat, order);
    }
    this.early = [];
  }

  private announceArrivals(): void {
    const { desk, period } = this;
    const { population, assignment, onEvent } = this.setup;
    while (desk.arrived < population.size && population.arrivals[desk.arrived] === period) {
      const trader = desk.arrived++;
      const seat = this.seats[assignment[trader]];
      onEvent?.({ type: 'arrival', period, agent: seat.label, ...population.trader(trader) });
      seat.noteArrival();
      seat.send(seat.arrivals, population.trader(trader));
      if (!desk.hasOrder(trader)) desk.silent.push(trader);
    }
  }

  private tellRejections(): void {
    if (!this.desk.hasRejections) return;
    this.desk.hasRejections = false;
    for (const seat of this.seats) {
      const { untold } = seat;
      if (untold.length === 0) continue;
      seat.untold = [];
      for (const rejected of untold) seat.send(seat.outcomes, rejected);
    }
  }

  private settle(cleared: Cleared): void {
    if (this.desk.silent.length > 0) this.dismissSilent();
    this.ledger.settle(cleared, this.rules.settlement);
    if (this.setup.onFill) for (const fill of fillsOf(cleared)) this.setup.onFill(fill);
  }

  private dismissSilent(): void {
    const { departures } = this.setup.population;
    const { silent } = this.desk;
    let staying = 0;
    for (let at = 0; at < silent.length; at++) {
      const trader = silent[at];
      // A trader whose order was withdrawn may be listed twice.
      if (this.desk.hasOrder(trader) || this.ledger.hasLeft(trader)) continue;
      if (departures[trader] > this.period) silent[staying++] = trader;
      else this.ledger.leaveWithoutOrder(trader, this.period);
    }
    while (silent.length > staying) silent.pop();
  }

  private noteEnd(trader: number): void {
    this.desk.forget(trader);
    const { assignment, onEvent } = this.setup;
    const seat = this.seats[assignment[trader]];
    seat.noteDeparture();
    if (onEvent || seat.outcomes.observed) this.ended.push(trader);
  }

  private tellOutcomes(): void {
    if (this.ended.length === 0) return;
    for (const trader of this.ended) {
      const seat = this.seats[this.setup.assignment[trader]];
      seat.send(seat.outcomes, this.ledger.outcome(trader));
    }
    this.ended = [];
  }

  private publish(cleared: Cleared): void {
    for (const seat of this.seats) {
      if (seat.books.observed) seat.send(seat.books, snapshotOf(cleared));
      if (!seat.fills.observed) continue;
      for (const fill of fillsOf(cleared)) seat.send(seat.fills, fill);
    }
  }

  private observe(cleared: Cleared, onEvent: (event: MarketEvent) => void): void {
    const { explainer, ledger } = this;
    const figures = explainer?.figures.length ? explainer.figures : undefined;
    if (!this.setup.skipBooks) onEvent({ type: 'book', ...snapshotOf(cleared), ...(figures && { figures }) });
    for (const fill of fillsOf(cleared)) onEvent({ type: 'fill', ...fill });
    for (const trader of this.ended) {
      const agent = this.seats[this.setup.assignment[trader]].label;
      const outcome = ledger.outcome(trader);
      const why =
        outcome.status === 'traded'
          ? undefined
          : explainer?.explain(trader, outcome, !!ledger.lastClaim(trader));
      explainer?.forget(trader);
      onEvent({ type: 'outcome', agent, ...outcome, ...why });
    }
  }
}
