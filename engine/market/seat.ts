import { isObservable, type Subscription, type Observable } from 'rxjs';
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
import { Channel } from './channel.js';
import { giveTurn } from './turn.js';

export const SYNCHRONOUS_BUS =
  'The bus is synchronous: the market is over before a promise or timer fires. ' +
  'Emit orders while handling an event, and use holdUntil to wait for a period.';

/** What a seat needs from the market that it is in. */
export interface SeatHost {
  readonly rules: MarketRules;
  readonly period: number;
  receive(seat: Seat, emitted: unknown): void;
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
          return host.period;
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
      this.subscription = orders$.subscribe({
        next: (emitted) => host.receive(this, emitted),
        error: (thrown) => this.fail(thrown),
      });
    });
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
