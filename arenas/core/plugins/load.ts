import {
  chain,
  configure,
  dealerQueue,
  guidedMcafee,
  InputError,
  mechanisms,
  postedQueue,
  priceRules,
  scenarios,
  type Configured,
} from '../../../engine/index.js';
import {
  giveTurn,
  settlementOf,
  thrownBy,
  type MarketSpec,
  type ParamsOf,
} from '../../../engine/internal.js';
import type { Agent, MatchingRule, Mechanism, PriceRule, Scenario } from '../../../sdk/index.js';
import type {
  AgentChoice,
  MechanismChoice,
  PluginConfig,
  PluginTraits,
  Choice,
  ScenarioChoice,
} from './choice.js';
import { builtInAgents, findPlugin, type Loading } from './find.js';
import { programs } from './source.js';
import { isPath, parseSpec, typedSettings, type Spec } from './spec.js';

export { builtInAgents, findPlugin, type Plugin } from './find.js';

/** A schema may hold the user's own code, in a refinement, a transform or a default. */
function configureAs<Plugin extends Agent | Mechanism | Scenario>(
  plugin: Plugin,
  label: string,
  settings: Spec['settings'],
  fixed?: Record<string, unknown>,
): Configured<Plugin> {
  const identity = { role: plugin.kind, label };
  giveTurn(identity);
  try {
    return configure(plugin, { ...typedSettings(settings, plugin.params), ...fixed } as ParamsOf<Plugin>);
  } catch (thrown) {
    throw thrown instanceof InputError ? thrown : thrownBy(identity, thrown, 0);
  } finally {
    giveTurn(undefined);
  }
}

export async function loadAgent(
  choice: AgentChoice,
  loading: Loading,
): Promise<MarketSpec['agents'][number]> {
  const { waiting } = loading.files;
  if (typeof choice !== 'string') return { ...('plugin' in choice ? choice : configure(choice)), waiting };
  const { source, settings } = parseSpec(choice);
  const agent = await findPlugin(source, builtInAgents, ['agent'], { ...loading, settings });
  return { ...configureAs(agent, loading.label ?? source, settings), waiting };
}

export async function loadScenario(choice: ScenarioChoice, loading: Loading): Promise<Configured<Scenario>> {
  if (typeof choice !== 'string') return 'plugin' in choice ? choice : configure(choice);
  const { source, settings } = parseSpec(choice);
  const scenario = await findPlugin(source, Object.values(scenarios), ['scenario'], loading);
  return configureAs(scenario, loading.label ?? source, settings);
}

/** The built-in mechanisms whose `rule` may be any price rule, built in or from a file. */
export const RULE_TAKERS = new Map<string, (rule: PriceRule) => Mechanism>([
  ['posted-queue', postedQueue],
  ['dealer-queue', dealerQueue],
  ['chain-guided-mcafee', (rule) => chain(guidedMcafee(rule))],
]);

function asMechanism(plugin: Mechanism | MatchingRule | PriceRule): Mechanism {
  return plugin.kind === 'mechanism' ? plugin : chain(plugin);
}

export async function loadMechanism(
  choice: MechanismChoice,
  loading: Loading,
): Promise<Configured<Mechanism>> {
  if (typeof choice !== 'string') return 'plugin' in choice ? choice : configure(asMechanism(choice));
  const { source, settings } = parseSpec(choice);
  const withRule = RULE_TAKERS.get(source);
  if (withRule && settings.rule !== undefined) {
    const rule = await findPlugin(settings.rule, Object.values(priceRules), ['price-rule'], loading);
    return configureAs(withRule(rule), loading.label ?? source, settings, { rule: rule.name });
  }
  const kinds = ['mechanism', 'matching-rule', 'price-rule'] as const;
  const mechanism = asMechanism(await findPlugin(source, Object.values(mechanisms), kinds, loading));
  return configureAs(mechanism, loading.label ?? source, settings);
}

/** The user's file that a choice names, as it was given. */
export function fileOf(choice: Choice): string | null {
  if (typeof choice !== 'string') return null;
  const { source, settings } = parseSpec(choice);
  const named = RULE_TAKERS.has(source) ? (settings.rule ?? '') : source;
  return isPath(named) ? named : null;
}

export function pluginConfig(
  { label, plugin, params }: Configured<Agent | Mechanism | Scenario>,
  choice: Choice,
): PluginConfig {
  return { label, name: plugin.name, params, file: fileOf(choice) };
}

export const NO_TRAITS: PluginTraits = {
  open: false,
  trains: false,
  truthful: false,
  deals: false,
  delayed: false,
  program: false,
};

export function pluginTraits({
  plugin,
  params,
  label,
}: Configured<Agent | Mechanism | Scenario>): PluginTraits {
  if (plugin.kind === 'scenario') return NO_TRAITS;
  if (plugin.kind === 'agent')
    return {
      ...NO_TRAITS,
      open: plugin.needs === 'open',
      trains: (plugin.training ?? 0) > 0,
      program: programs.has(plugin),
    };
  try {
    return {
      ...NO_TRAITS,
      open: plugin.visibility === 'open',
      truthful: !!plugin.truthful?.(params),
      deals: !!plugin.capital,
      delayed: settlementOf({ plugin, params }) === 'delayed',
    };
  } catch (thrown) {
    throw thrownBy({ role: 'mechanism', label }, thrown, 0);
  }
}
