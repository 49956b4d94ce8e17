import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { scenarios, type Configured, type GeneratorOptions } from '../../../engine/index.js';
import {
  byArrival,
  createPopulation,
  derivedSeed,
  fixedMarkets,
  generatePopulation,
  generatorSettings,
  longestStay,
  populationOf,
  priorOf,
  trialSeed,
  type Markets,
  type Population,
} from '../../../engine/internal.js';
import type { Prior, Trader, Scenario } from '../../../sdk/index.js';
import type { PluginConfig } from '../plugins/choice.js';
import { withSettings, type Settings } from '../plugins/spec.js';
import { count, percent, plural } from '../format.js';
import type { MarketOptions } from './options.js';

/** A generated market, as a result records it. */
export interface GeneratedMarketConfig extends Required<GeneratorOptions> {
  /** Tells the kinds of market apart. */
  readonly source: 'generator';
  /** The prior, if it was given. */
  readonly prior: Prior | null;
}

/** A market of given traders, or of a scenario's, as a result records it. */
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
  /** How many owners the traders have, if those count. */
  readonly owners?: number;
  /** The scenario that made the traders, if one did. It makes others for each trial: the other fields are of the first. */
  readonly scenario?: PluginConfig;
}

/** The market of a result. */
export type MarketConfig = GeneratedMarketConfig | GivenMarketConfig;

/** All that is needed to make a command's markets. It is plain JSON, so it can be sent to a worker. */
export interface MarketSource {
  readonly config: MarketConfig;
  readonly traders?: readonly Trader[];
  /** What replaces a scenario's own parameters, patience and prior. The scenario itself is a plugin of each batch. */
  readonly scenario?: ScenarioChanges;
}

export interface ScenarioChanges extends Pick<MarketOptions, 'patience' | 'prior'> {
  readonly settings: Settings;
}

const HASHED_AT_ONCE = 1 << 14;

function digestOf(traders: readonly Trader[]): string {
  const hash = sha256.create();
  let pending = '';
  for (const { id, side, arrival, departure, value, owner } of traders) {
    pending += JSON.stringify([id, side, arrival, departure, value, ...(owner === undefined ? [] : [owner])]);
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
  const owners = new Set(traders.flatMap(({ owner }) => owner ?? [])).size;
  const config = {
    source: 'traders',
    file,
    traders: traders.length,
    digest: digestOf(traders),
    patience: patience ?? longestStay(traders),
    prior: prior ?? priorOf(traders),
    ...(owners > 0 && { owners }),
  } as const;
  return { config, traders };
}

/** Given traders are the same in every trial, and so is their optimum. */
const populations = new WeakMap<MarketSource, Population>();

/** A built-in scenario's first market is made to be described, and then again to be played. It waits here between. */
let described: { readonly key: string; readonly population: WeakRef<Population> } | undefined;

/** One market of a scenario. */
export function scenarioPopulation(
  scenario: Configured<Scenario>,
  changes: ScenarioChanges,
  seed: number,
  inspect?: (traders: readonly Trader[]) => void,
): Population {
  const configured = { ...withSettings(scenario, changes.settings), label: scenario.label };
  if (!Object.values<Scenario>(scenarios).includes(scenario.plugin))
    return createPopulation(configured, seed, changes, inspect);
  const key = JSON.stringify([
    scenario.plugin.name,
    configured.params,
    changes.patience,
    changes.prior,
    seed,
  ]);
  const known = !inspect && described?.key === key ? described.population.deref() : undefined;
  const population = known ?? createPopulation(configured, seed, changes, inspect);
  if (inspect) described = { key, population: new WeakRef(population) };
  return population;
}

/** The markets of one trial. Pass `trialSeed(seed, trial)`, and the trial's scenario if it has one. */
export function marketsOf(
  source: MarketSource,
  seed: number,
  scenario: Configured<Scenario> | undefined,
): Markets {
  const { config, traders } = source;
  if (config.source === 'traders' && traders) {
    const population = populations.get(source) ?? populationOf(traders, config);
    populations.set(source, population);
    return fixedMarkets(population, seed);
  }
  const generate = (from: number): Population =>
    config.source === 'generator'
      ? generatePopulation(config, from, config.prior ?? undefined)
      : scenarioPopulation(scenario!, source.scenario!, from);
  const training: Population[] = [];
  return {
    seed,
    scored: generate(seed),
    training: (round) => (training[round] ??= generate(derivedSeed(seed, 'training', round))),
  };
}

/** A result's `holders`. A scenario's are the owners of its first market. */
export function holdersField({ config, traders }: MarketSource): { holders?: number } {
  if (config.source !== 'traders' || !config.owners) return {};
  return { holders: config.owners + (traders?.filter(({ owner }) => owner === undefined).length ?? 0) };
}

/** Who is drawn from a market, such as "20 of the 201 owners". `drawn` says how many of a given number are. */
export function describeSample(
  { config: { market }, holders }: { config: { market: MarketConfig }; holders?: number },
  drawn: (holders: number) => number,
): string {
  const { owners } = market.source === 'traders' ? market : { owners: undefined };
  const all = holders ?? (market.source === 'traders' ? market.traders : 2 * market.size);
  const noun = !owners ? 'traders' : owners < all ? 'owners and unowned traders' : 'owners';
  if (all === 1) return owners ? 'all the traders, since they have one owner' : 'the only trader';
  // A scenario's markets may differ in size.
  if (market.source === 'traders' && market.scenario)
    return `about ${percent(drawn(all) / all)} of the ${noun}`;
  return `${count(drawn(all))} of the ${count(all)} ${noun}`;
}

export function describeMarket(config: MarketConfig): string {
  if (config.source === 'traders') {
    if (config.scenario) return `the scenario ${config.scenario.label}`;
    const owners = config.owners ? ` of ${plural(config.owners, 'owner')}` : '';
    return `${config.traders} traders${owners}${config.file ? ` from ${config.file}` : ''}, patience ${config.patience}`;
  }
  const { size, interarrival, volatility, patience } = config;
  return `${size} traders a side, interarrival ${interarrival}, volatility ${volatility}, patience ${patience}`;
}

/** The plays of a trial follow one another, and share its markets. */
const latest = new WeakMap<MarketSource, Markets>();

export function marketsOfTrial(
  source: MarketSource,
  seed: number,
  trial: number,
  scenario: Configured<Scenario> | undefined,
): Markets {
  const wanted = trialSeed(seed, trial);
  // A scenario's file may keep state, so its markets must not depend on which plays came before in this process.
  const known = scenario ? undefined : latest.get(source);
  const markets = known?.seed === wanted ? known : marketsOf(source, wanted, scenario);
  latest.set(source, markets);
  return markets;
}
