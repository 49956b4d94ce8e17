import type { Mechanism } from '../../sdk/index.js';
import type { Configured } from '../configure.js';
import type { Population } from '../traders/population.js';
import { clockReaders } from '../guard/ambient.js';
import type { Ledger } from './ledger.js';
import { MarketLoop, type MarketSetup } from './market-loop.js';
import { Supervisor } from './supervise.js';

/** What one agent did in a market. */
export interface AgentStats {
  readonly label: string;
  /** Valid orders, revisions included. */
  readonly orders: number;
  readonly faults: number;
  /** The faults that named none of its traders. */
  readonly misaddressed: number;
  readonly firstFault: string | undefined;
  readonly readClock: boolean;
  /** Whether it followed the books or the fills. */
  readonly watched: boolean;
  /** How many periods late its orders reached the market. */
  readonly latency: number;
}

/** A market that has been played to its end. */
export interface PlayedMarket {
  readonly population: Population;
  readonly mechanism: Configured<Mechanism>;
  readonly assignment: Uint16Array;
  readonly ledger: Ledger;
  readonly agentStats: readonly AgentStats[];
}

/** A market that is played whole, or a period at a time. Each method throws a PluginError if a plugin breaks. */
export class RunningMarket {
  private readonly loop: MarketLoop;
  private readonly supervisor: Supervisor;
  private over = false;

  /** @param watched - False only where no user's code takes part. The watch costs more than a period does. */
  constructor(
    private readonly setup: MarketSetup,
    watched = true,
  ) {
    this.loop = new MarketLoop(setup);
    this.supervisor = new Supervisor(this.loop.seats, watched);
    this.supervisor.run(() => this.loop.openSeats());
  }

  /**
   * Clears the period under way, if there is one, and runs on through the next one's arrivals. Orders that are
   * emitted before the next step belong to that period. Returns false once the market is over.
   */
  step(): boolean {
    return this.supervisor.run(() => this.advance());
  }

  /** Plays all that is left. */
  finish(): PlayedMarket {
    this.supervisor.run(() => {
      while (this.advance());
    });
    const { ledger, seats } = this.loop;
    const agentStats = seats.map(
      ({ label, orders, faults, misaddressed, firstFault, identity, watched, index }) => {
        const { latency = 0 } = this.setup.players[index];
        return {
          label,
          orders,
          faults,
          misaddressed,
          firstFault,
          readClock: clockReaders.has(identity),
          watched,
          latency,
        };
      },
    );
    const { population, mechanism, assignment } = this.setup;
    return { population, mechanism, assignment, ledger, agentStats };
  }

  /** Lets go of the agents, without playing the rest. */
  abandon(): void {
    this.over = true;
    for (const seat of this.loop.seats) seat.release();
  }

  private advance(): boolean {
    if (this.over) return false;
    if (this.loop.advance()) return true;
    this.over = true;
    this.supervisor.closeSeats();
    return false;
  }
}

/** Plays one market from its first tick to its last. */
export const playMarket = (setup: MarketSetup): PlayedMarket => new RunningMarket(setup).finish();
