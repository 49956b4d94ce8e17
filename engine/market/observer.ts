import { Subscription } from 'rxjs';
import type { Book, Fill, Market, Observation, Outcome, Trader } from '../../sdk/index.js';

/** Gathers an agent's streams into observations. */
export class Observer {
  readonly subscription = new Subscription();
  private arrivals: Trader[] = [];
  private books: Book[] = [];
  private fills: Fill[] = [];
  private outcomes: Outcome[] = [];

  constructor(private readonly market: Market) {
    this.subscription.add(market.arrivals$.subscribe((trader) => this.arrivals.push(trader)));
    this.subscription.add(market.books$.subscribe((book) => this.books.push(book)));
    this.subscription.add(market.fills$.subscribe((fill) => this.fills.push(fill)));
    this.subscription.add(market.outcomes$.subscribe((outcome) => this.outcomes.push(outcome)));
  }

  take(): Observation {
    const { arrivals, books, fills, outcomes } = this;
    this.arrivals = [];
    this.books = [];
    this.fills = [];
    this.outcomes = [];
    return { period: this.market.period, arrivals, books, fills, outcomes };
  }
}

/** Its getters are its own, so that it can be copied, and are shared, since closures would cost more than the period does. */
class Seen {
  static readonly #getters = (['books', 'fills'] as const).map((field) => ({
    field,
    enumerable: true,
    get(this: Seen): unknown {
      this.#onRead();
      return this.#whole[field];
    },
  }));

  readonly #whole: Observation;
  readonly #onRead: () => void;
  readonly period: number;
  readonly arrivals: readonly Trader[];
  readonly outcomes: readonly Outcome[];

  constructor(whole: Observation, onRead: () => void) {
    [this.#whole, this.#onRead] = [whole, onRead];
    ({ period: this.period, arrivals: this.arrivals, outcomes: this.outcomes } = whole);
    for (const getter of Seen.#getters) Object.defineProperty(this, getter.field, getter);
  }

  /** Node's console would show a getter in place of its value. */
  [Symbol.for('nodejs.util.inspect.custom')](): Observation {
    return this.#whole;
  }
}

/** The same observation, which reports each look at its books or its fills. */
export const noticingReads = (whole: Observation, onRead: () => void): Observation =>
  new Seen(whole, onRead) as Seen & Observation;
