import { Observable, type MonoTypeOperatorFunction } from 'rxjs';
import type { Market } from './agent.js';

function explainPeriod(period: number | string | undefined): string {
  if (typeof period === 'string') return `"${period}", which is a string.`;
  if (Number.isFinite(period)) return `${period}. Round it.`;
  return period === undefined || Number.isNaN(period)
    ? `${period}. Check that its function returns a number, and that no field in it is misspelt.`
    : `${period}.`;
}

/**
 * Holds each item until the tick of a chosen period. An item whose period has come passes at once.
 * This is how an agent claims a later arrival.
 *
 * @example
 * ```ts
 * market.arrivals$.pipe(holdUntil(market, (trader) => trader.departure), map(toOrder));
 * ```
 */
export function holdUntil<Item>(
  market: Pick<Market, 'ticks$' | 'period'>,
  periodOf: (item: Item) => number,
): MonoTypeOperatorFunction<Item> {
  // Made here, so that its stack has the agent's line. None of the agent's code is running when it is thrown.
  const badPeriod = new RangeError();
  return (source) =>
    new Observable((subscriber) => {
      const held = new Map<number, Item[]>();
      let sourceDone = false;
      let lastTick = market.period;

      const release = (period: number): void => {
        const items = held.get(period);
        if (!items) return;
        held.delete(period);
        for (const item of items) subscriber.next(item);
      };
      const hold = (item: Item): void => {
        const period = periodOf(item);
        if (!Number.isInteger(period)) {
          badPeriod.message = `holdUntil needs a whole period, not ${explainPeriod(period)}`;
          throw badPeriod;
        }
        if (period <= market.period) subscriber.next(item);
        else if (!held.get(period)?.push(item)) held.set(period, [item]);
      };

      subscriber.add(
        market.ticks$.subscribe({
          next({ period }) {
            if (period === lastTick + 1) release(period);
            else
              [...held.keys()]
                .filter((due) => due <= period)
                .sort((a, b) => a - b)
                .forEach(release);
            lastTick = period;
            if (sourceDone && held.size === 0) subscriber.complete();
          },
          complete: () => subscriber.complete(),
        }),
      );
      return source.subscribe({
        next(item) {
          try {
            hold(item);
          } catch (error) {
            subscriber.error(error);
          }
        },
        error: (error) => subscriber.error(error),
        complete() {
          sourceDone = true;
          if (held.size === 0) subscriber.complete();
        },
      });
    });
}
