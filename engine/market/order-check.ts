import { MAX_ORDER_VALUE } from '../../sdk/index.js';

/** Names what an agent gave in place of something else. */
export function show(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  if (value instanceof Promise) return 'a promise that was not awaited';
  return typeof value === 'object' && value ? 'an object' : String(value);
}

/** The fields of whatever an agent emitted, each read once. */
export interface UncheckedOrder {
  readonly trader: unknown;
  readonly arrival: unknown;
  readonly departure: unknown;
  readonly value: unknown;
  readonly withdraw: unknown;
  /** A common slip for `trader`. It is read only to explain that mistake. */
  readonly id: unknown;
}

export function readOrder(emitted: unknown): UncheckedOrder {
  const { trader, arrival, departure, value, withdraw } = (emitted ?? {}) as Partial<UncheckedOrder>;
  const id = trader === undefined ? (emitted as Partial<UncheckedOrder> | null | undefined)?.id : undefined;
  return { trader, arrival, departure, value, withdraw, id };
}

export function explainUnknownTrader({ trader, id }: UncheckedOrder): string {
  if (id !== undefined) {
    return 'The order has "id" in place of "trader". Write { trader: id, departure, value }.';
  }
  // One answer for unknown, future and foreign traders: the difference would tell an agent of others' traders.
  return typeof trader === 'string'
    ? `${show(trader)} is not one of this agent's traders. Use the id of a trader from arrivals$.`
    : `An order is one object { trader, departure, value } whose trader is an id, not ${show(trader)}.`;
}

/**
 * What is wrong with an order's value or times, if anything.
 *
 * @param arrival - The period of the trader's first valid order: this one, unless it is a revision.
 */
export function explainTerms(
  sent: UncheckedOrder,
  arrival: number,
  period: number,
  patience: number,
): string | undefined {
  const { value, departure, withdraw } = sent;
  if (withdraw !== undefined && typeof withdraw !== 'boolean')
    return `withdraw must be true or false, not ${show(withdraw)}.`;
  if (typeof value !== 'number' || !(value >= 0 && value <= MAX_ORDER_VALUE)) {
    return `The value must be a number from 0 to ${MAX_ORDER_VALUE}, not ${show(value)}.`;
  }
  if (typeof departure !== 'number' || !Number.isInteger(departure)) {
    return `The departure must be a whole period, not ${show(departure)}.`;
  }
  if (departure < period) return `The departure ${departure} is past: the order came in period ${period}.`;
  if (departure - arrival > patience) {
    return (
      `A stay from period ${arrival} to ${departure} is longer than the maximal patience of ${patience}. ` +
      `Depart by period ${arrival + patience}.`
    );
  }
  if (typeof sent.arrival === 'number' && sent.arrival > period) {
    return 'An order arrives in the period in which it is emitted. To arrive later, use holdUntil.';
  }
  return undefined;
}
