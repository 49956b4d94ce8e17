import type { Fill, MarketRules, Mechanism } from '../../sdk/index.js';
import type { Configured } from '../configure.js';
import type { Population } from '../traders/population.js';
import { Exchange, rulesOf, type Cleared } from './exchange.js';
import { Ledger } from './ledger.js';
import { readClaim, type UncheckedOrder } from './order-check.js';
import { OrderDesk } from './order-desk.js';
import type { Player } from './player.js';
import { fillsOf, snapshotOf, type MarketEvent } from './public-events.js';
import { Seat, type SeatHost } from './seat.js';
import { LatencyQueue } from './latency-queue.js';

/** One market, ready to be played. */
export interface MarketSetup {
  readonly population: Population;
  readonly mechanism: Configured<Mechanism>;
  readonly players: readonly Player[];
  /** For each trader, the index of the player who acts for it. */
  readonly assignment: Uint16Array;
  /** Decides the mechanism's lotteries. */
  readonly seed: number;
  readonly training: boolean;
  readonly onEvent?: (event: MarketEvent) => void;
  readonly skipBooks?: boolean;
  readonly onFill?: (fill: Fill) => void;
}

/** The one market loop. It stops in each period between the arrivals and the clearing, where it takes orders. */
export class MarketLoop implements SeatHost {
  readonly rules: MarketRules;
  readonly ledger: Ledger;
  readonly seats: readonly Seat[];
  period = 0;
  private readonly exchange: Exchange;
  private readonly desk: OrderDesk;
  /** By seat, for those with latency. Absent if there are none. */
  private readonly lines: readonly (LatencyQueue | undefined)[] | undefined;
  /** Which of the population's spans the period is in. */
  private span = 0;
  private takingOrders = false;
  /** Orders emitted since the last clearing, which arrive with the next tick. */
  private early: { seat: Seat; claim: UncheckedOrder }[] = [];
  /** Traders whose stays ended in this period's clearing. */
  private ended: number[] = [];
  /** Recent periods of a sealed market. It has yet to show those from `shown` on. */
  private embargoed: Cleared[] = [];
  private shown = 0;

  constructor(private readonly setup: MarketSetup) {
    const { population, mechanism, assignment, onEvent } = setup;
    this.rules = rulesOf(mechanism, population);
    this.ledger = new Ledger(population, { onEnd: (trader) => this.noteEnd(trader) });
    this.exchange = Exchange.open(mechanism, population, setup.seed);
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
    const lines = setup.players.map(({ latency }) => (latency ? new LatencyQueue(latency) : undefined));
    this.lines = lines.some(Boolean) ? lines : undefined;
    this.seats = setup.players.map(
      ({ label, identity = { role: 'agent', label } as const }, index) => new Seat(index, identity, this),
    );
  }

  openSeats(): void {
    const { players, training } = this.setup;
    for (const seat of this.seats) seat.open(players[seat.index].strategy, training);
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

  receive(seat: Seat, emitted: unknown): void {
    const claim = readClaim(emitted);
    if (this.takingOrders) this.dispatch(seat, claim);
    else this.early.push({ seat, claim });
  }

  private dispatch(seat: Seat, claim: UncheckedOrder): void {
    const line = this.lines?.[seat.index];
    if (line) this.desk.post(seat, claim, this.period, line);
    else this.desk.take(seat, claim, this.period);
  }

  private takeLateOrders(): void {
    const { period } = this;
    for (const seat of this.seats)
      this.lines?.[seat.index]?.deliver(period, (claim) => this.desk.takeLate(seat, claim, period));
  }

  private openPeriod(period: number): void {
    const previous = this.period;
    this.period = period;
    this.takingOrders = true;
    this.setup.onEvent?.({ type: 'tick', period });
    if (this.lines) this.takeLateOrders();
    if (this.early.length > 0) this.takeEarlyOrders(previous);
    for (const seat of this.seats) if (seat.ticks.observed) seat.send(seat.ticks, { period });
    this.liftEmbargo();
    this.announceArrivals();
    for (const seat of this.seats) if (seat.pauses.observed) seat.send(seat.pauses, undefined);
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
    for (const { seat, claim } of this.early) {
      // The agent may not have heard yet that this trader left in the last clearing. That is no fault.
      const trader = this.desk.find(seat, claim.trader);
      if (trader !== undefined && this.ledger.periods[trader] === previous) continue;
      this.dispatch(seat, claim);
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
    if (!this.desk.hasRejected) return;
    this.desk.hasRejected = false;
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
      // One who has withdrawn an order may be listed twice.
      if (this.desk.hasOrder(trader) || this.ledger.periods[trader] > 0) continue;
      if (departures[trader] > this.period) silent[staying++] = trader;
      else this.ledger.end(trader, this.ledger.statuses[trader], this.period);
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
    if (!this.setup.skipBooks) onEvent({ type: 'book', ...snapshotOf(cleared) });
    for (const fill of fillsOf(cleared)) onEvent({ type: 'fill', ...fill });
    for (const trader of this.ended) {
      const agent = this.seats[this.setup.assignment[trader]].label;
      onEvent({ type: 'outcome', agent, ...this.ledger.outcome(trader) });
    }
  }
}
