import { derivedSeed, trialSeed } from '../../engine/chance.js';
import { InputError } from '../../engine/errors.js';
import type { Markets } from '../../engine/market/contest.js';
import { populationOf } from '../../engine/traders/from-list.js';
import { generatePopulation, generatorSettings } from '../../engine/traders/generator.js';
import type { Population } from '../../engine/traders/population.js';
import { createRandom } from '../../sdk/index.js';
import { marketsOf, resolveMarket, type MarketOptions, type MarketSource } from '../market-source.js';
import type { SearchMarketConfig } from './result.js';

/** Where an audit's markets come from. It is plain JSON. */
export type AuditSource = MarketSource | { readonly config: SearchMarketConfig };

export const isSearch = (source: AuditSource): source is { readonly config: SearchMarketConfig } =>
  source.config.source === 'search';

/** Values in a market with ties are multiples of this. The generator's mean is 100. */
const GRID = 10;

/** Each kind of small market shows faults that the other seldom does. Sizes are per side. */
const SHAPES = [
  // Crowded, with many stays of the maximal patience. Those face no admission price, so strict rules trade.
  { sizes: [3, 4, 5, 6, 7], periods: [2, 3], patiences: [1, 1, 2], patientShares: [0.5, 0.8] },
  // Thin, so that orders wait, and later arrivals are admitted or refused because of them.
  { sizes: [2, 4, 5, 6, 8], periods: [4, 5, 6], patiences: [2, 3, 3, 4], patientShares: [0, 0, 0.3] },
];

export async function resolveSource(options: MarketOptions & { search?: number }): Promise<AuditSource> {
  const { search, traders, prior } = options;
  if (search === undefined) return resolveMarket(options);
  if (traders !== undefined) {
    throw new InputError('search makes its own small markets, and traders are given. Leave one of them out.');
  }
  const { interarrival, volatility, size, patience, patienceDistribution, spread } = options;
  const settings = { interarrival, volatility, size, patience, patienceDistribution, spread };
  const given = Object.fromEntries(Object.entries(settings).filter(([, setting]) => setting !== undefined));
  const config = { source: 'search', markets: search, ...given, prior: prior ?? null } as const;
  // Refuses settings that cannot be generated before any work starts.
  smallMarket(config, 0);
  return { config };
}

/** A little market with widely spread values, and often with ties. */
function smallMarket(config: SearchMarketConfig, seed: number): Population {
  const random = createRandom(seed, 'small market');
  const shape = random.pick(SHAPES);
  const size = config.size ?? random.pick(shape.sizes);
  const periods = random.pick(shape.periods);
  const patience = random.pick(shape.patiences);
  const ties = random() < 0.5 && config.spread === undefined && config.volatility === undefined;
  const patientShare = config.patienceDistribution ? 0 : random.pick(shape.patientShares);
  const settings = generatorSettings({
    size,
    patience: config.patience ?? patience,
    interarrival: config.interarrival ?? periods / (2 * Math.max(1, size)),
    spread: config.spread ?? 1,
    volatility: config.volatility,
    patienceDistribution: config.patienceDistribution,
  });
  const generated = generatePopulation(settings, seed);
  const rounded = (value: number): number => (ties ? GRID * Math.round(value / GRID) : value);
  const traders = generated.traders().map((trader) => ({
    ...trader,
    departure: random() < patientShare ? trader.arrival + settings.patience : trader.departure,
    value: rounded(trader.value),
  }));
  const { typical, min, max } = generated.prior;
  const prior = config.prior ?? { typical, min: rounded(min), max: rounded(max) };
  return populationOf(traders, { patience: settings.patience, prior });
}

/** The markets of one trial. Outside a search, trial 0 is the market that `run` plays with the same flags. */
export function marketsAt(source: AuditSource, commandSeed: number, trial: number): Markets {
  const seed = trialSeed(commandSeed, trial);
  if (!isSearch(source)) return marketsOf(source, seed);
  const training: Population[] = [];
  return {
    seed,
    scored: smallMarket(source.config, seed),
    training: (round) =>
      (training[round] ??= smallMarket(source.config, derivedSeed(seed, 'training', round))),
  };
}
