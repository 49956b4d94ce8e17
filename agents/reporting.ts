import { map, type Observable } from 'rxjs';
import { z } from 'zod';
import { holdUntil, type Market, type Order, type Trader } from '../sdk/index.js';

/** The type that an agent claims for a trader, as a function of the true one. */
export type Misreport = (trader: Trader, patience: number) => Trader;

export const periodsParam = z
  .int()
  .min(0)
  .default(1)
  .meta({ description: 'By how many periods, as far as a valid stay allows.', tune: { min: 0, max: 10 } });

export const marginParam = z
  .number()
  .min(0)
  .max(1)
  .default(0.05)
  .describe('By what share of the true value.');

export const orderOf = ({ id, departure, value }: Trader): Order => ({ trader: id, departure, value });

/** A value that asks for a share of itself as profit. A negative margin offers that much more instead. */
export const withMargin = ({ side, value }: Trader, margin: number): number =>
  value * (side === 'buyer' ? 1 - margin : 1 + margin);

/** One order for each trader, with the claimed type, at the claimed arrival. */
export function report(market: Market, lie: Misreport): Observable<Order> {
  return market.arrivals$.pipe(
    map((trader) => lie(trader, market.rules.patience)),
    holdUntil(market, ({ arrival }) => arrival),
    map(orderOf),
  );
}
