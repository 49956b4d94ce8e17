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
