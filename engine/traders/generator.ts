import { z } from 'zod';
import { createRandom, type Prior, type Random, type Trader, portableMath } from '../../sdk/index.js';
import { DEFAULT_SEED, shuffle } from '../chance.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { validate } from '../validate.js';
import { patienceSchema } from './from-list.js';
import { Population } from './population.js';

/** The market of the paper's section 6.1. The defaults are the calm scenario. */
export interface GeneratorOptions {
  /** Mean periods between one arrival and the next (1/λ). The default is 0.5. */
  readonly interarrival?: number;
  /** Each period the mean value is multiplied or divided by e to this power (γ). The default is 0.01. */
  readonly volatility?: number;
  /** Traders per side. The default is 5,000. */
  readonly size?: number;
  /** Maximal patience (K). The default is 6. */
  readonly patience?: number;
  /** How stays are spread from 0 to the maximal patience. The default is `uniform`. */
  readonly patienceDistribution?: 'uniform' | 'exponential';
  /** Values are uniform within this share of the mean, on either side. The default is 0.1. */
  readonly spread?: number;
}

export type GeneratorSettings = Required<GeneratorOptions>;

export const generatorSchema = z.object({
  interarrival: z.number().positive().default(0.5).describe('Mean periods between arrivals.'),
  volatility: z
    .number()
    .min(0)
    .default(0.01)
    .describe('How far the mean value moves each period: 0.01 is about 1%, up or down.'),
  size: z
    .int()
    .min(0)
    .max(LIMITS.traders / 2)
    .default(5000)
    .describe('Traders per side.'),
  patience: patienceSchema
    .default(6)
    .describe('Maximal patience: the most periods that a trader stays after its arrival.'),
  patienceDistribution: z
    .enum(['uniform', 'exponential'])
    .default('uniform')
    .describe('How stays are spread.'),
  spread: z
    .number()
    .min(0)
    .max(1)
    .default(0.1)
    .describe('Values lie within this share of the mean, on either side.'),
});

const STARTING_MEAN = 100;
/** How far the log of the mean may wander while every value stays within the limits. */
const MAX_DRIFT = portableMath.log(LIMITS.value / (2 * STARTING_MEAN));
/** The exponential distribution is cut off where this much of it is left. */
const EXPONENTIAL_TAIL = 0.05;

function overflow(volatility: number): InputError {
  return new InputError(
    `A volatility of ${volatility} would overflow the values in a market this long. ` +
      'Lower the volatility, the size or the interarrival time.',
  );
}

/** Fills in the defaults, and refuses a market that could not be generated. */
export function generatorSettings(options: GeneratorOptions): GeneratorSettings {
  const settings = validate(generatorSchema, options);
  const periods = Math.ceil(2 * settings.size * settings.interarrival);
  if (periods > LIMITS.generatedPeriods) {
    throw new InputError(
      `The market would last about ${periods} periods, and the limit is ${LIMITS.generatedPeriods}. ` +
        'Lower the size or the interarrival time.',
    );
  }
  // A random walk passes five standard deviations about once in a million markets.
  if (5 * settings.volatility * Math.sqrt(periods) > MAX_DRIFT) throw overflow(settings.volatility);
  return settings;
}

function stayShare(distribution: GeneratorSettings['patienceDistribution'], uniform: number): number {
  if (distribution === 'uniform') return uniform;
  return portableMath.log(1 - uniform * (1 - EXPONENTIAL_TAIL)) / portableMath.log(EXPONENTIAL_TAIL);
}

function arrivalPeriods(count: number, interarrival: number, random: Random): Float64Array {
  const arrivals = new Float64Array(count);
  // Starting at a half gives period 1 as long a stretch of time to round from as any other.
  let clock = 0.5;
  for (let index = 0; index < count; index++) {
    clock -= interarrival * portableMath.log(1 - random());
    arrivals[index] = Math.round(clock);
  }
  return arrivals;
}

/** Ids are shuffled: numbered in order of arrival, they would tell an agent how full a sealed book is. */
function shuffledIds(size: number, arrivals: Float64Array, random: Random): string[] {
  const numbers = new Int32Array(2 * size);
  for (let index = 0; index < numbers.length; index++) numbers[index] = index;
  shuffle(numbers, random);
  const ids = new Array<string>(numbers.length);
  for (let index = 0, first = 0; index < ids.length; index++) {
    const number = numbers[index];
    ids[index] = number < size ? `b${number + 1}` : `s${number - size + 1}`;
    if (arrivals[index + 1] === arrivals[index]) continue;
    sortRange(ids, first, index + 1);
    first = index + 1;
  }
  return ids;
}

function sortRange(ids: string[], from: number, to: number): void {
  if (to - from > 32) {
    ids
      .slice(from, to)
      .sort()
      .forEach((id, offset) => (ids[from + offset] = id));
    return;
  }
  for (let next = from + 1; next < to; next++) {
    const id = ids[next];
    let at = next;
    for (; at > from && ids[at - 1] > id; at--) ids[at] = ids[at - 1];
    ids[at] = id;
  }
}

export function generatePopulation(settings: GeneratorSettings, seed: number, prior?: Prior): Population {
  const { size, patience, volatility, spread } = settings;
  const count = 2 * size;
  const random = createRandom(seed, 'traders');
  const drift = createRandom(seed, 'drift');
  const arrivals = arrivalPeriods(count, settings.interarrival, random);
  const ids = shuffledIds(size, arrivals, random);
  const buys = new Uint8Array(count);
  const departures = new Float64Array(count);
  const values = new Float64Array(count);

  let period = 1;
  let steps = 0;
  let mean = STARTING_MEAN;
  let min = count > 0 ? Infinity : STARTING_MEAN;
  let max = count > 0 ? 0 : STARTING_MEAN;
  for (let index = 0; index < count; index++) {
    if (period < arrivals[index]) {
      for (; period < arrivals[index]; period++) steps += drift() < 0.5 ? 1 : -1;
      if (Math.abs(steps * volatility) > MAX_DRIFT) throw overflow(volatility);
      mean = STARTING_MEAN * portableMath.exp(steps * volatility);
    }
    const value = mean * (1 + spread * (2 * random() - 1));
    buys[index] = ids[index][0] === 'b' ? 1 : 0;
    departures[index] = period + Math.round(patience * stayShare(settings.patienceDistribution, random()));
    values[index] = value;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  const columns = { ids, buys, arrivals, departures, values };
  return new Population(columns, patience, prior ?? { typical: STARTING_MEAN, min, max });
}

/** Generates the traders that `chainmarket run` plays with the same options and seed. */
export function generateTraders(options: GeneratorOptions = {}, seed: number = DEFAULT_SEED): Trader[] {
  return generatePopulation(generatorSettings(options), seed).traders();
}
