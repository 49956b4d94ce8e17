import { z } from 'zod';
import type { Prior, Trader } from '../../sdk/index.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { midpoint } from '../mechanisms/money.js';
import { validate } from '../validate.js';
import { Population } from './population.js';

const period = z.int().min(1).max(LIMITS.period);
const money = z.number().min(0).max(LIMITS.value);

const traderSchema = z.object({
  id: z.string().min(1),
  side: z.enum(['buyer', 'seller']),
  arrival: period,
  departure: period,
  value: money,
});

export const patienceSchema = z.int().min(0).max(LIMITS.patience);

export const priorSchema = z
  .strictObject({ typical: money, min: money, max: money })
  .refine(({ min, max }) => min <= max, 'min must not be above max');

/** Throws an InputError at the first trader that cannot take part. */
export function checkTraders(traders: readonly Trader[], patience: number = LIMITS.patience): void {
  if (traders.length > LIMITS.traders) {
    throw new InputError(`There are ${traders.length} traders, and the limit is ${LIMITS.traders}.`);
  }
  const ids = new Set<string>();
  traders.forEach((trader, index) => {
    const fail = (problem: string): never => {
      throw new InputError(`traders[${index}]: ${problem}`);
    };
    if (!traderSchema.safeParse(trader).success) {
      validate(traderSchema, trader, { noun: 'field', of: `traders[${index}]` });
    }
    const stay = trader.departure - trader.arrival;
    if (stay < 0) fail(`It departs in period ${trader.departure}, before it arrives.`);
    if (stay > patience) fail(`It stays ${stay} periods, and the patience is ${patience}.`);
    if (ids.has(trader.id)) fail(`The id "${trader.id}" is taken. Give each trader its own.`);
    ids.add(trader.id);
  });
}

export const hasOwners = (traders: readonly Trader[]): boolean =>
  traders.some(({ owner }) => owner !== undefined);

export function checkOwners(traders: readonly Trader[]): void {
  const index = traders.findIndex(
    ({ owner }) => owner !== undefined && !(typeof owner === 'string' && owner !== ''),
  );
  if (index >= 0) throw new InputError(`traders[${index}]: owner must be a name as text, or be left out.`);
}

/** The traders as if each were alone. An `owner` counts only where it is asked for. */
export const withoutOwners = (traders: readonly Trader[]): readonly Trader[] =>
  hasOwners(traders)
    ? traders.map(({ id, side, arrival, departure, value }) => ({ id, side, arrival, departure, value }))
    : traders;

export const compareIds = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const byArrival = (a: Trader, b: Trader): number => a.arrival - b.arrival || compareIds(a.id, b.id);

export function longestStay(traders: readonly Trader[]): number {
  return traders.reduce((longest, { arrival, departure }) => Math.max(longest, departure - arrival), 0);
}

/** The median and range of the values. */
export function priorOf(traders: readonly Trader[]): Prior {
  const values = Float64Array.from(traders, ({ value }) => value).sort();
  if (values.length === 0) return { typical: 0, min: 0, max: 0 };
  const typical = midpoint(values[(values.length - 1) >> 1], values[values.length >> 1]);
  return { typical, min: values[0], max: values[values.length - 1] };
}

/** Makes a population of traders who have passed {@link checkTraders}. */
export function populationOf(
  traders: readonly Trader[],
  { patience = longestStay(traders), prior = priorOf(traders) }: { patience?: number; prior?: Prior } = {},
): Population {
  const sorted = traders.toSorted(byArrival);
  const columns = {
    ids: sorted.map(({ id }) => id),
    buys: new Uint8Array(sorted.map(({ side }) => (side === 'buyer' ? 1 : 0))),
    arrivals: new Float64Array(sorted.map(({ arrival }) => arrival)),
    departures: new Float64Array(sorted.map(({ departure }) => departure)),
    values: new Float64Array(sorted.map(({ value }) => value)),
    owners: hasOwners(sorted) ? sorted.map(({ owner }) => owner) : undefined,
  };
  return new Population(columns, patience, prior);
}
