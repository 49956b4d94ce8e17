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

/** A crowded little market with widely spread values. Every other one has ties. */
function smallMarket(config: SearchMarketConfig, seed: number): Population {
  const random = createRandom(seed, 'small market');
  const drawn = {
    size: random.integer(2, 6),
    patience: random.integer(1, 3),
    interarrival: random.pick([0.2, 0.35, 0.6]),
    ties: random() < 0.5,
  };
  const settings = generatorSettings({
    size: config.size ?? drawn.size,
    patience: config.patience ?? drawn.patience,
    interarrival: config.interarrival ?? drawn.interarrival,
    spread: config.spread ?? 1,
    volatility: config.volatility,
    patienceDistribution: config.patienceDistribution,
  });
  const population = generatePopulation(settings, seed, config.prior ?? undefined);
  if (!drawn.ties || config.spread !== undefined || config.volatility !== undefined) return population;
  const onGrid = (value: number): number => GRID * Math.round(value / GRID);
  const { typical, min, max } = population.prior;
  return populationOf(
    population.traders().map((trader) => ({ ...trader, value: onGrid(trader.value) })),
    { patience: settings.patience, prior: config.prior ?? { typical, min: onGrid(min), max: onGrid(max) } },
  );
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
