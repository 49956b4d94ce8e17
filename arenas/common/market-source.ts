import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { z } from 'zod';
import { DEFAULT_SEED, derivedSeed, trialSeed } from '../../engine/chance.js';
import { InputError } from '../../engine/errors.js';
import { fixedMarkets, type Markets } from '../../engine/market/contest.js';
import type { ReadOptions } from '../../engine/traders/csv/traders-from-bytes.js';
import {
  byArrival,
  checkTraders,
  longestStay,
  patienceSchema,
  populationOf,
  priorOf,
  priorSchema,
} from '../../engine/traders/from-list.js';
import {
  generatePopulation,
  generatorSchema,
  generatorSettings,
  type GeneratorOptions,
} from '../../engine/traders/generator.js';
import type { Population } from '../../engine/traders/population.js';
import type { Prior, Trader } from '../../sdk/index.js';
import type { Files } from './host.js';
import { asking } from './plugins/choice.js';

/** Where a command's traders come from: the generator, unless `traders` is given. */
export interface MarketOptions extends GeneratorOptions, ReadOptions {
  /** The path of a CSV file, or the traders themselves. */
  readonly traders?: string | readonly Trader[];
  /** Maximal patience. The default is 6, or for given traders the longest stay. */
  readonly patience?: number;
  /** What mechanisms know of values beforehand, in place of what the traders imply. */
  readonly prior?: Prior;
  /** Decides every market, deal and lottery. The default is 1. */
  readonly seed?: number;
}

/** A generated market, as a result records it. */
export interface GeneratedMarketConfig extends Required<GeneratorOptions> {
  /** Tells the kinds of market apart. */
  readonly source: 'generator';
  /** The prior, if it was given. */
  readonly prior: Prior | null;
}

/** A market of given traders, as a result records it. */
export interface GivenMarketConfig {
  /** Tells the kinds of market apart. */
  readonly source: 'traders';
  /** The file's path as it was given, if there was one. */
  readonly file: string | null;
  /** How many traders there are. */
  readonly traders: number;
  /** A SHA-256 hash of the traders. It ignores their order and the form of the file. */
  readonly digest: string;
  /** Maximal patience. */
  readonly patience: number;
  /** What mechanisms knew of values beforehand. */
  readonly prior: Prior;
}

/** The market of a result. */
export type MarketConfig = GeneratedMarketConfig | GivenMarketConfig;

/** All that is needed to make a command's markets. It is plain JSON, so it can be sent to a worker. */
export interface MarketSource {
  readonly config: MarketConfig;
  readonly traders?: readonly Trader[];
}

const GENERATOR_ONLY = ['interarrival', 'volatility', 'size', 'patienceDistribution', 'spread'] as const;
const FILE_ONLY = ['decimal', 'encoding'] as const;

export const seedSchema = z.int().default(DEFAULT_SEED);

/** The fields of MarketOptions, for a command's own schema. */
export const marketOptionsShape = {
  interarrival: generatorSchema.shape.interarrival.unwrap().optional(),
  volatility: generatorSchema.shape.volatility.unwrap().optional(),
  size: generatorSchema.shape.size.unwrap().optional(),
  patienceDistribution: generatorSchema.shape.patienceDistribution.unwrap().optional(),
  spread: generatorSchema.shape.spread.unwrap().optional(),
  traders: z
    .custom<string | Trader[]>(
      (given) => typeof given === 'string' || Array.isArray(given),
      asking('a path or an array'),
    )
    .meta({ type: ['string', 'array'] })
    .optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z.string().optional(),
  patience: patienceSchema.optional(),
  prior: priorSchema.optional(),
  seed: seedSchema,
};

const HASHED_AT_ONCE = 1 << 14;

function digestOf(traders: readonly Trader[]): string {
  const hash = sha256.create();
  let pending = '';
  for (const { id, side, arrival, departure, value } of traders) {
    pending += JSON.stringify([id, side, arrival, departure, value]);
    if (pending.length < HASHED_AT_ONCE) continue;
    hash.update(pending);
    pending = '';
  }
  return bytesToHex(hash.update(pending).digest());
}

/** The market of options that name no file. `file` is where their traders came from, if from one. */
export function marketOf(
  options: Omit<MarketOptions, 'traders'> & { readonly traders?: readonly Trader[] },
  file: string | null = null,
): MarketSource {
  const { traders: given, patience, prior } = options;
  if (given === undefined) {
    const { interarrival, volatility, size, patienceDistribution, spread } = options;
    const settings = generatorSettings({
      interarrival,
      volatility,
      size,
      patience,
      patienceDistribution,
      spread,
    });
    return { config: { source: 'generator', ...settings, prior: prior ?? null } };
  }
  const traders = given.toSorted(byArrival);
  const config = {
    source: 'traders',
    file,
    traders: traders.length,
    digest: digestOf(traders),
    patience: patience ?? longestStay(traders),
    prior: prior ?? priorOf(traders),
  } as const;
  return { config, traders };
}

export async function resolveMarket(options: MarketOptions, files: Files): Promise<MarketSource> {
  const { traders: given, patience, decimal, encoding } = options;
  const forFile = FILE_ONLY.find((name) => options[name] !== undefined);
  if (forFile && typeof given !== 'string') {
    throw new InputError(`${forFile} is for a trader file, and none is given. Give one, or leave it out.`);
  }
  const idle = GENERATOR_ONLY.find((name) => options[name] !== undefined);
  if (idle && given !== undefined)
    throw new InputError(`${idle} is for a generated market, and traders are given. Leave one of them out.`);
  if (typeof given === 'string') {
    return marketOf(
      { ...options, traders: (await files.readTraders(given, { patience, decimal, encoding })).traders },
      given,
    );
  }
  if (given) checkTraders(given, patience);
  return marketOf({ ...options, traders: given });
}

/** Given traders are the same in every trial, and so is their optimum. */
const populations = new WeakMap<MarketSource, Population>();

/** The markets of one trial. Pass `trialSeed(seed, trial)`. */
export function marketsOf(source: MarketSource, seed: number): Markets {
  const { config } = source;
  if (config.source === 'traders') {
    const population = populations.get(source) ?? populationOf(source.traders ?? [], config);
    populations.set(source, population);
    return fixedMarkets(population, seed);
  }
  const generate = (from: number): Population => generatePopulation(config, from, config.prior ?? undefined);
  const training: Population[] = [];
  return {
    seed,
    scored: generate(seed),
    training: (round) => (training[round] ??= generate(derivedSeed(seed, 'training', round))),
  };
}

export function describeMarket(config: MarketConfig): string {
  if (config.source === 'traders') {
    return `${config.traders} traders${config.file ? ` from ${config.file}` : ''}, patience ${config.patience}`;
  }
  const { size, interarrival, volatility, patience } = config;
  return `${size} traders a side, interarrival ${interarrival}, volatility ${volatility}, patience ${patience}`;
}

/** The plays of a trial follow one another, and share its markets. */
const latest = new WeakMap<MarketSource, Markets>();

export function marketsOfTrial(source: MarketSource, seed: number, trial: number): Markets {
  const wanted = trialSeed(seed, trial);
  const known = latest.get(source);
  const markets = known?.seed === wanted ? known : marketsOf(source, wanted);
  latest.set(source, markets);
  return markets;
}
