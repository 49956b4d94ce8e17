import { Subscription } from 'rxjs';
import type { Book, Fill, Market, Outcome, Trader } from '../../sdk/index.js';

/** What an agent's streams have brought since its last observation, oldest first. */
export interface Observation {
  /** The period for which orders are wanted. */
  readonly period: number;
  /** The agent's own traders who have just arrived. */
  readonly arrivals: readonly Trader[];
  /** Books of earlier periods. In a sealed market they are long past. */
  readonly books: readonly Book[];
  /** Everybody's trades in those periods. */
  readonly fills: readonly Fill[];
  /** What became of the agent's own traders and orders. */
  readonly outcomes: readonly Outcome[];
}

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
