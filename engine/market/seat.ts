import { isObservable, Subscriber, type Subscription, type Observable } from 'rxjs';
import { EVERY_PERIOD, type PausingMarket } from '../../sdk/every-period.js';
import type {
  Book,
  Fill,
  MarketRules,
  Outcome,
  Rejected,
  Strategy,
  Tick,
  Trader,
  Market,
} from '../../sdk/index.js';
import { PluginError, thrownBy, type PluginIdentity } from '../errors.js';
import { LIMITS } from '../limits.js';
import { Answers, type WaitSettings } from './answers.js';
import { Channel } from './channel.js';
import type { UncheckedOrder } from './order-check.js';
import { clockReaders } from '../guard/ambient.js';
import { streamAgents } from '../guard/leftovers.js';
import { giveTurn } from '../guard/turn.js';

export const SYNCHRONOUS_BUS =
  'The bus is synchronous, so a stream must emit its orders while it handles an event. ' +
  'To wait for a promise, use everyPeriod(async (observation) => orders). To wait for a later period, use holdUntil.';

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
  /** Whether the market waited for a promise of its orders. */
  readonly waited?: boolean;
  /** Whether it gave other orders when the market was played again. Only that second play can tell. */
  readonly unrepeatable?: boolean;
}

/** What a seat needs from the market that it is in. */
export interface SeatHost {
  readonly rules: MarketRules;
  readonly period: number;
  /** Whether the market has stopped to wait for an agent. */
  readonly isWaiting: boolean;
  receive(seat: Seat, emitted: unknown): void;
}

/** The error for too many orders, with a stack long enough to reach the agent's own code through a pipe of operators. */
function floodError(limit: number): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 200;
  const error = new Error(
    `it sent more than ${limit.toLocaleString('en-US')} orders, its limit for one period. Look for an endless loop: ` +
      'the period does not change while an agent handles an event. To wait for a later period, use holdUntil.',
  );
  Error.stackTraceLimit = stackTraceLimit;
  return error;
}

const seats = new WeakMap<Market, Seat>();

/** Fires in each period once its arrivals are in. It is for agents that answer a period at a time. */
export const pausesOf = (market: Market): Observable<void> => seats.get(market)!.pauses.events$;

/** One agent in one market: its strategy and its streams. Nothing that passes through them is shared with another agent. */
export class Seat {
  readonly ticks = new Channel<Tick>();
  readonly books = new Channel<Book>();
  readonly fills = new Channel<Fill>();
  readonly arrivals = new Channel<Trader>();
  readonly outcomes = new Channel<Outcome>();
  readonly pauses = new Channel<void>();
  readonly answers: Answers;
  readonly label: string;
  /** The seat's number in its market's assignment. */
  index = 0;
  /** Rejections wait here, so that an agent that answers each with another bad order cannot recurse. */
  untold: Rejected[] = [];
  orders = 0;
  faults = 0;
  misaddressed = 0;
  firstFault: string | undefined;
  usedPromiseOrTimer = false;
  /** Whether a promise or timer emitted something while the market waited. */
  private emittedLate = false;
  private watched = false;
  /** Whether the agent has sent too many orders in a period. */
  private flooded = false;
  /** How many of the agent's traders are in the market, and the most that have been at once. */
  private present = 0;
  private mostPresent = 0;
  /** How many orders, valid or not, the agent sent in `sentPeriod`. */
  private sent = 0;
  private sentPeriod = 0;
  private failure: PluginError | undefined;
  private subscription: Subscription | undefined;

  /** Orders on their way to the market, oldest first, by the period in which they reach it. */
  private readonly inTransit: { due: number; orders: UncheckedOrder[] }[] = [];
  private host!: SeatHost;

  /** @param latency - How many periods late the agent's orders reach the market. */
  constructor(
    readonly identity: PluginIdentity,
    private readonly strategy: Strategy,
    readonly latency = 0,
    private readonly waiting: WaitSettings = {},
  ) {
    this.answers = new Answers(identity, this.pauses.events$, waiting);
    this.label = identity.label;
  }

  /** A seat for a strategy that no plugin made. */
  static of(label: string, strategy: Strategy): Seat {
    return new Seat({ role: 'agent', label }, strategy);
  }

  /** A seat for the same agent, with all that it has learnt, in another market. */
  forAnotherMarket(): Seat {
    return new Seat(this.identity, this.strategy, this.latency, this.waiting);
  }

  open(host: SeatHost, index: number, training: boolean): void {
    const { strategy } = this;
    this.host = host;
    this.index = index;
    const periodNow = (): number => {
      this.interruptFlood();
      return host.period;
    };
    this.inTurn(() => {
      const market: PausingMarket = {
        ticks$: this.ticks.events$,
        books$: this.books.events$,
        fills$: this.fills.events$,
        arrivals$: this.arrivals.events$,
        outcomes$: this.outcomes.events$,
        rules: host.rules,
        training,
        [EVERY_PERIOD]: (seen, decide, origin) => this.answers.ordersOf(seen, decide, origin),
        get period() {
          return periodNow();
        },
      };
      seats.set(market, this);
      const orders$: unknown = strategy(market);
      if (!isObservable(orders$)) {
        const hint =
          orders$ instanceof Promise ? SYNCHRONOUS_BUS : 'Try market.arrivals$.pipe(map(…)), or everyPeriod.';
        this.failure = new PluginError(
          this.identity,
          `its strategy must return an Observable of orders. ${hint}`,
        );
        return;
      }
      // RxJS would wrap a plain observer, and keep what it throws from the agent's loop.
      const subscriber = new Subscriber<unknown>({
        next: (emitted: unknown) => (host.isWaiting ? (this.emittedLate = true) : this.take(emitted)),
        error: (thrown: unknown) => {
          if (host.isWaiting) return void (this.emittedLate = true);
          this.fail(thrown);
          this.interruptFlood();
        },
        complete: () => undefined,
      });
      this.subscription = orders$.subscribe(subscriber);
    });
    if (this.answers.functions === 0) streamAgents.add(this.identity);
  }

  delay(order: UncheckedOrder, period: number): void {
    const due = period + this.latency;
    const last = this.inTransit.at(-1);
    if (last?.due === due) last.orders.push(order);
    else this.inTransit.push({ due, orders: [order] });
  }

  /** Passes on the delayed orders that reach the market by this period. */
  deliver(period: number, receive: (order: UncheckedOrder) => void): void {
    while (this.inTransit.length > 0 && this.inTransit[0].due <= period) {
      for (const order of this.inTransit.shift()!.orders) receive(order);
    }
  }

  stats(): AgentStats {
    const { label, orders, faults, misaddressed, firstFault, watched, latency } = this;
    const { waited } = this.answers;
    // Every `fetch` reads the clock. An agent that waits is played twice instead, to see whether it repeats.
    const readClock = !waited && clockReaders.has(this.identity);
    return {
      label,
      orders,
      faults,
      misaddressed,
      firstFault,
      readClock,
      watched,
      latency,
      ...(waited && { waited }),
    };
  }

  noteArrival(): void {
    if (++this.present > this.mostPresent) this.mostPresent = this.present;
  }

  noteDeparture(): void {
    this.present--;
  }

  /** Throws if the agent has sent too many orders. Only a throw can end its loop, so whatever it can call calls this. */
  interruptFlood(): void {
    if (this.flooded) throw this.failure!;
  }

  private take(emitted: unknown): void {
    const { period } = this.host;
    if (period !== this.sentPeriod) {
      this.sentPeriod = period;
      this.sent = 0;
    }
    const limit = LIMITS.orders + LIMITS.ordersPerTrader * this.mostPresent;
    if (++this.sent > limit && !this.flooded) {
      this.fail(floodError(limit));
      this.flooded = true;
    }
    this.interruptFlood();
    try {
      this.host.receive(this, emitted);
    } catch (thrown) {
      this.fail(thrown);
    }
  }

  send<Event>(stream: Channel<Event>, event: Event): void {
    giveTurn(this.identity);
    try {
      stream.next(event);
    } catch (thrown) {
      this.fail(thrown);
    }
    giveTurn(undefined);
    if (this.failure) throw this.failure;
  }

  fail(thrown: unknown): void {
    this.failure ??= thrownBy(this.identity, thrown, this.host.period);
  }

  /** Ends the streams. An agent that still owes orders from a promise or timer has broken. */
  close(): void {
    const { functions, readOthers } = this.answers;
    this.watched = readOthers || Math.max(this.books.observers, this.fills.observers) > functions;
    this.inTurn(() => {
      for (const stream of [this.arrivals, this.outcomes, this.books, this.fills, this.ticks, this.pauses]) {
        stream.complete();
      }
    });
    if (this.emittedLate || (this.usedPromiseOrTimer && (!this.subscription?.closed || this.orders === 0))) {
      throw new PluginError(this.identity, `it waits for a promise or timer. ${SYNCHRONOUS_BUS}`);
    }
    this.inTurn(() => this.subscription?.unsubscribe());
  }

  /** Stops the agent's timers, however the market ended. */
  release(): void {
    try {
      this.subscription?.unsubscribe();
    } catch {
      // The market has already failed, and that first error is the one to report.
    }
  }

  inTurn(action: () => void): void {
    giveTurn(this.identity);
    try {
      action();
    } catch (thrown) {
      this.fail(thrown);
    }
    giveTurn(undefined);
    if (this.failure) throw this.failure;
  }
}
