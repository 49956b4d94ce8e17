import type { Observable } from 'rxjs';
import type { Market, Strategy } from './agent.js';
import type { Book, Fill, Order, Outcome, Trader } from './events.js';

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

/** Gives one period's orders, or a promise of them. */
export type Decide = (
  observation: Observation,
  market: Market,
) => readonly Order[] | PromiseLike<readonly Order[]>;

/** The key is registered, since a plugin's copy of the SDK may not be the engine's. */
export const EVERY_PERIOD = Symbol.for('chainmarket.everyPeriod');

/** A market as the engine makes it. Only the engine can pause a period for an answer. */
export interface PausingMarket extends Market {
  /** @param origin - Its stack has the line to name if an answer fails and has no line of its own. */
  readonly [EVERY_PERIOD]?: (market: Market, decide: Decide, origin: Error) => Observable<Order>;
}

/**
 * Makes a strategy from a function, which is called in each period once the arrivals are in. If it returns a
 * promise, the market waits for the orders before it clears.
 *
 * @example
 * ```ts
 * everyPeriod(({ arrivals }) => arrivals.map(({ id, departure, value }) => ({ trader: id, departure, value })));
 * ```
 */
export function everyPeriod(decide: Decide): Strategy {
  if (typeof decide !== 'function')
    throw new TypeError('everyPeriod takes a function, as in everyPeriod(({ arrivals }) => orders).');
  const origin = new Error();
  return (market: PausingMarket) => {
    const ordersOf = market[EVERY_PERIOD];
    if (ordersOf) return ordersOf(market, decide, origin);
    throw new TypeError(
      'everyPeriod makes the function that is given the market. Write: create: () => everyPeriod(…)',
    );
  };
}
