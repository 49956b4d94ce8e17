import { isObservable, Subscriber, type Subscription, type Observable } from 'rxjs';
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
import { Channel } from './channel.js';
import { giveTurn } from '../guard/turn.js';

export const SYNCHRONOUS_BUS =
  'The bus is synchronous: the market is over before a promise or timer fires. ' +
  'Emit orders while handling an event, and use holdUntil to wait for a period.';

/** What a seat needs from the market that it is in. */
export interface SeatHost {
  readonly rules: MarketRules;
  readonly period: number;
  receive(seat: Seat, emitted: unknown): void;
}

/** Its stack is long enough to reach the agent's own line through a pipe of operators. */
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

/** One agent's end of the bus. Nothing that passes through it is shared with another agent. */
export class Seat {
  readonly ticks = new Channel<Tick>();
  readonly books = new Channel<Book>();
  readonly fills = new Channel<Fill>();
  readonly arrivals = new Channel<Trader>();
  readonly outcomes = new Channel<Outcome>();
  readonly pauses = new Channel<void>();
  readonly label: string;
  /** Rejections wait here, so that an agent that answers each with another bad order cannot recurse. */
  untold: Rejected[] = [];
  orders = 0;
  faults = 0;
  /** The faults that named none of its traders. */
  misaddressed = 0;
  firstFault: string | undefined;
  usedPromiseOrTimer = false;
  /** Whether, to the end, it followed the books or the fills. */
  watched = false;
  /** Whether it has sent too many orders in a period. */
  private flooded = false;
  /** Its traders in the market now, and the most that it has had there at once. */
  private present = 0;
  private mostPresent = 0;
  /** Its orders of any kind in `sentPeriod`. */
  private sent = 0;
  private sentPeriod = 0;
  private failure: PluginError | undefined;
  private subscription: Subscription | undefined;

  constructor(
    readonly index: number,
    readonly identity: PluginIdentity,
    private readonly host: SeatHost,
  ) {
    this.label = identity.label;
  }

  open(strategy: Strategy, training: boolean): void {
    const { host } = this;
    const periodNow = (): number => {
      this.interruptFlood();
      return host.period;
    };
    this.inTurn(() => {
      const market: Market = {
        ticks$: this.ticks.events$,
        books$: this.books.events$,
        fills$: this.fills.events$,
        arrivals$: this.arrivals.events$,
        outcomes$: this.outcomes.events$,
        rules: host.rules,
        training,
        get period() {
          return periodNow();
        },
      };
      seats.set(market, this);
      const orders$: unknown = strategy(market);
      if (!isObservable(orders$)) {
        const hint = orders$ instanceof Promise ? SYNCHRONOUS_BUS : 'Try market.arrivals$.pipe(map(…)).';
        this.failure = new PluginError(
          this.identity,
          `its strategy must return an Observable of orders. ${hint}`,
        );
        return;
      }
      // RxJS would wrap a plain observer, and keep what it throws from the agent's loop.
      const subscriber = new Subscriber<unknown>({
        next: (emitted: unknown) => this.take(emitted),
        error: (thrown: unknown) => {
          this.fail(thrown);
          this.interruptFlood();
        },
        complete: () => undefined,
      });
      this.subscription = orders$.subscribe(subscriber);
    });
  }

  noteArrival(): void {
    if (++this.present > this.mostPresent) this.mostPresent = this.present;
  }

  noteDeparture(): void {
    this.present--;
  }

  /** Throws if the agent has sent too many orders. Only a throw can end its loop, so all that it can reach calls this. */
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
    this.watched = this.books.observed || this.fills.observed;
    this.inTurn(() => {
      for (const stream of [this.arrivals, this.outcomes, this.books, this.fills, this.ticks, this.pauses]) {
        stream.complete();
      }
    });
    if (this.usedPromiseOrTimer && (!this.subscription?.closed || this.orders === 0)) {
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

  private inTurn(action: () => void): void {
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
