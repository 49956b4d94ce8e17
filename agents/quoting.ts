import { Observable } from 'rxjs';
import { z } from 'zod';
import { MAX_ORDER_VALUE, type Market, type Order, type Random, type Trader } from '../sdk/index.js';

export const priceParam = z.number().min(0).max(MAX_ORDER_VALUE);

export const activityParam = z
  .number()
  .gt(0)
  .max(1)
  .default(1)
  .describe('The chance that a trader quotes in a period.');

/**
 * Asks for a price for each trader as it arrives, and again at every tick for as long as an order may be sent:
 * in an open market until the trader leaves, and in a sealed one until its first order. The times are the true ones.
 *
 * @param priceFor - Gives the order's value, or `undefined` to send nothing this period.
 */
export function quoteEachPeriod(
  market: Market,
  { activity, random }: { activity: number; random: Random },
  priceFor: (trader: Trader) => number | undefined,
): Observable<Order> {
  const sealed = market.rules.visibility === 'sealed';
  return new Observable((orders) => {
    const present = new Map<string, Trader>();
    const quote = (trader: Trader): void => {
      if (activity < 1 && random() >= activity) return;
      const value = priceFor(trader);
      if (value === undefined) return;
      if (sealed) present.delete(trader.id);
      orders.next({ trader: trader.id, departure: trader.departure, value });
    };
    const quoteAll = (): void => {
      for (const trader of present.values()) quote(trader);
    };
    const arrive = (trader: Trader): void => {
      present.set(trader.id, trader);
      quote(trader);
    };
    orders.add(market.arrivals$.subscribe(arrive));
    orders.add(market.ticks$.subscribe({ next: quoteAll, complete: () => orders.complete() }));
    orders.add(market.outcomes$.subscribe(({ trader }) => present.delete(trader)));
  });
}
