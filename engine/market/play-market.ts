import type { Mechanism } from '../../sdk/index.js';
import type { Configured } from '../configure.js';
import { atOnce, type Wait, type Waiting } from '../guard/waiting.js';
import type { Population } from '../traders/population.js';
import type { Ledger } from './ledger.js';
import { MarketLoop, type MarketSetup } from './market-loop.js';
import type { AgentStats, Seat } from './seat.js';
import { PENDING_AWAITS, Supervisor } from './supervise.js';

/** A market that has been played to its end. */
export interface PlayedMarket {
  readonly population: Population;
  readonly mechanism: Configured<Mechanism>;
  readonly assignment: Uint16Array;
  readonly ledger: Ledger;
  readonly agentStats: readonly AgentStats[];
}

export const NO_WAITING_OPPONENTS =
  'An opponent must answer at once. To learn against this one, write your learner with everyPeriod, and use `await run(…)`.';

/** A market that is played whole, or a period at a time. Each method throws a PluginError if a plugin breaks. */
export class RunningMarket {
  private readonly loop: MarketLoop;
  private readonly supervisor: Supervisor;
  private over = false;

  /** @param supervised - False only where no user's code takes part. Supervising a period costs more than playing it. */
  constructor(
    private readonly setup: MarketSetup,
    supervised = true,
  ) {
    this.loop = new MarketLoop(setup);
    this.supervisor = new Supervisor(setup.seats, supervised);
    this.supervisor.run(() =>
      setup.seats.forEach((seat, index) => seat.open(this.loop, index, setup.training)),
    );
  }

  /**
   * Clears the period under way, if there is one, and runs on through the next one's arrivals. Orders that are
   * emitted before the next step belong to that period. Returns false once the market is over.
   */
  step(): boolean {
    return this.supervisor.run(() => {
      const goesOn = this.advance();
      if (goesOn) this.loop.ask()?.answers.promised[0].now(NO_WAITING_OPPONENTS);
      else this.close();
      return goesOn;
    });
  }

  /** Plays the rest of the market. */
  finish(): PlayedMarket {
    return atOnce(this.play());
  }

  /** Plays the rest of the market, and stops for each promise of orders. */
  *play(): Waiting<PlayedMarket> {
    const { population, mechanism, assignment, seats } = this.setup;
    const playOn = (): Seat | undefined => this.supervisor.run(() => this.playToPromise());
    for (let seat = playOn(); seat; seat = playOn()) {
      for (const orders of seat.answers.promised.splice(0)) {
        yield* this.waitFor(orders);
        this.supervisor.run(() => seat.inTurn(() => orders.emit()));
      }
    }
    if (!this.over) {
      yield* this.waitFor(PENDING_AWAITS);
      this.supervisor.run(() => this.close());
    }
    const agentStats = seats.map((seat) => seat.stats());
    return { population, mechanism, assignment, ledger: this.loop.ledger, agentStats };
  }

  /** Unsubscribes from the agents, and leaves the rest of the market unplayed. */
  abandon(): void {
    this.over = true;
    for (const seat of this.setup.seats) seat.release();
  }

  private playToPromise(): Seat | undefined {
    let seat = this.loop.ask();
    while (!seat && this.advance()) seat = this.loop.ask();
    if (!seat && !this.supervisor.mayHaveMissedAnAwait()) this.close();
    return seat;
  }

  private *waitFor(wait: Wait): Waiting<void> {
    this.loop.isWaiting = true;
    try {
      yield wait;
    } catch (error) {
      this.abandon();
      throw error;
    }
    this.loop.isWaiting = false;
  }

  private advance(): boolean {
    return !this.over && this.loop.advance();
  }

  private close(): void {
    if (this.over) return;
    this.over = true;
    this.supervisor.closeSeats();
  }
}

/** Plays one market from its first tick to its last. */
export const playMarket = (setup: MarketSetup): PlayedMarket => new RunningMarket(setup).finish();
