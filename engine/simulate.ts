import { z } from 'zod';
import type { Agent, Fill, Mechanism, Prior, Trader } from '../sdk/index.js';
import { DEFAULT_SEED } from './chance.js';
import { asConfigured, distinctLabels, type Configured } from './configure.js';
import { fixedMarkets, trainAndPlay } from './market/market-spec.js';
import type { MarketEvent } from './market/public-events.js';
import {
  scoreAgents,
  scoreMarket,
  traderOutcomes,
  type AgentScore,
  type MarketScore,
  type TraderOutcome,
} from './market/score.js';
import {
  checkTraders,
  patienceSchema,
  populationOf,
  priorSchema,
  withoutOwners,
} from './traders/from-list.js';
import { validate } from './validate.js';

/** What {@link simulate} takes. */
export interface SimulateOptions {
  /** The true types, in any order. */
  readonly traders: readonly Trader[];
  /** Honours the traders' `owner`, as `--owners` does. By default it is ignored. */
  readonly owners?: boolean;
  /** The mechanism. Wrap a rule in {@link chain} first. */
  readonly mechanism: Mechanism | Configured<Mechanism>;
  /** The agents, among whom the traders are shared out at random. */
  readonly agents: readonly (Agent | Configured<Agent>)[];
  /** Maximal patience. The default is the longest stay. */
  readonly patience?: number;
  /** What the mechanism knows of values beforehand. The default is the median and range of the values. */
  readonly prior?: Prior;
  /** The seed of every random draw. The default is 1. */
  readonly seed?: number;
  /** Sees every event on the bus as it happens, with the mechanism's reasons and figures. */
  readonly onEvent?: (event: MarketEvent) => void;
}

/** Everything that happened in one market. */
export interface Simulation extends MarketScore {
  /** How each agent did, in the order given. */
  readonly agents: readonly AgentScore[];
  /** Every trade, in order. */
  readonly fills: readonly Fill[];
  /** Every trader's outcome, by arrival and then by id. */
  readonly outcomes: readonly TraderOutcome[];
}

const pluginOfKind = (kind: string): z.ZodType =>
  z.custom<{ kind?: string; plugin?: { kind?: string } } | null | undefined>(
    (choice) => [choice, (choice as { plugin?: unknown })?.plugin].some((p) => (p as Agent)?.kind === kind),
    `expected a plugin of kind ${kind}`,
  );

const optionsSchema = z.object({
  traders: z.array(z.unknown()),
  mechanism: pluginOfKind('mechanism'),
  agents: z.array(pluginOfKind('agent')).min(1, 'give at least one agent'),
  owners: z.boolean().optional(),
  patience: patienceSchema.optional(),
  prior: priorSchema.optional(),
  seed: z.int().default(DEFAULT_SEED),
  onEvent: z.function().optional(),
});

/**
 * Plays one market in this process, at once. Throws a {@link PluginError} if a plugin breaks. For an agent that
 * returns promises, use `run`.
 */
export function simulate(options: SimulateOptions): Simulation {
  const { seed, patience, prior } = validate(optionsSchema, options);
  checkTraders(options.traders, patience);
  const agents = options.agents.map(asConfigured);
  const labels = distinctLabels(agents.map(({ label }) => label));
  const fills: Fill[] = [];
  const played = trainAndPlay({
    markets: fixedMarkets(
      populationOf(options.owners ? options.traders : withoutOwners(options.traders), { patience, prior }),
      seed,
    ),
    mechanism: asConfigured(options.mechanism),
    agents: agents.map((agent, index) => ({ ...agent, label: labels[index] })),
    onFill: (fill) => fills.push(fill),
    onEvent: options.onEvent,
    explain: () => true,
  });
  return {
    ...scoreMarket(played),
    agents: scoreAgents(played),
    fills,
    outcomes: [...traderOutcomes(played)],
  };
}

/** The most surplus that any matching of overlapping stays can give (the paper's section 6.3), exactly. */
export function optimalSurplus(traders: readonly Trader[]): number {
  checkTraders(traders);
  return populationOf(traders).optimum;
}
