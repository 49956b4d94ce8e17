import { InputError } from '../../engine/index.js';
import { derivedSeed, trialSeed, type Markets, type Population } from '../../engine/internal.js';
import type { Host } from '../core/host.js';
import type { MarketOptions } from '../core/markets/options.js';
import { resolveMarket, type ResolvedMarket } from '../core/markets/resolve.js';
import { marketsOf, type MarketSource } from '../core/markets/source.js';
import type { TrialPlugins } from '../core/trials/trial.js';
import { largerMarket, smallMarket } from './random-markets.js';
import type { AuditConfig, SearchMarketConfig } from './result.js';

/** Where an audit's markets come from. It is plain JSON. */
export type AuditSource = MarketSource | { readonly config: SearchMarketConfig };

export const isSearch = (source: AuditSource): source is { readonly config: SearchMarketConfig } =>
  source.config.source === 'search';

export async function resolveSource(
  host: Host,
  options: MarketOptions & { search?: number },
): Promise<ResolvedMarket<AuditSource>> {
  const { search, prior } = options;
  if (search === undefined) return resolveMarket(host, options);
  const idle = (['traders', 'scenario', 'owners'] as const).find((name) => options[name]);
  if (idle) {
    throw new InputError(
      `search makes its own small markets, and ${idle} ${idle === 'scenario' ? 'is' : 'are'} given. Leave one of them out.`,
    );
  }
  const { interarrival, volatility, size, patience, patienceDistribution, spread } = options;
  const settings = { interarrival, volatility, size, patience, patienceDistribution, spread };
  const given = Object.fromEntries(Object.entries(settings).filter(([, setting]) => setting !== undefined));
  const config = { source: 'search', markets: search, ...given, prior: prior ?? null } as const;
  // Refuses settings that cannot be generated before any work starts.
  smallMarket(config, 0);
  return { source: { config }, runner: host.trials, notices: [] };
}

/** The markets of one trial. Outside a search, trial 0 is the market that `run` plays with the same flags. */
export function marketsAt(
  source: AuditSource,
  commandSeed: number,
  trial: number,
  scenario: TrialPlugins['scenario'],
): Markets {
  const seed = trialSeed(commandSeed, trial);
  if (!isSearch(source)) return marketsOf(source, seed, scenario);
  const training: Population[] = [];
  return {
    seed,
    scored: smallMarket(source.config, seed),
    training: (round) =>
      (training[round] ??= smallMarket(source.config, derivedSeed(seed, 'training', round))),
  };
}

/** A search has one larger market for every this many small ones. */
const SMALL_PER_LARGER = 3;

/** How many markets are searched with hindsight. A given size or arrival rate leaves no room for other shapes. */
export function marketCounts(config: AuditConfig['market']): { small: number; larger: number } {
  if (config.source !== 'search') return { small: 1, larger: 0 };
  const shaped = config.size !== undefined || config.interarrival !== undefined;
  return { small: config.markets, larger: shaped ? 0 : Math.floor(config.markets / SMALL_PER_LARGER) };
}

/** A market that is searched with hindsight. A search's larger ones come last, each with the size of its sample. */
export function searchedMarket(
  source: AuditSource,
  commandSeed: number,
  index: number,
  scenario: TrialPlugins['scenario'],
): { population: Population; seed: number; sample?: number } {
  if (isSearch(source) && index >= source.config.markets) {
    const turn = index - source.config.markets;
    const seed = derivedSeed(commandSeed, 'larger market', turn);
    return { ...largerMarket(source.config, turn, seed), seed };
  }
  const { scored: population, seed } = marketsAt(source, commandSeed, index, scenario);
  return { population, seed };
}
