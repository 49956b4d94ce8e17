import { configure, type Configured } from '../../engine/configure.js';
import { chain, mechanisms, postedQueue, priceRules } from '../../engine/mechanisms/index.js';
import type { Agent, MatchingRule, Mechanism, PriceRule } from '../../sdk/index.js';
import type { AgentChoice, MechanismChoice, PluginConfig } from './choice.js';
import { builtInAgents, findPlugin, type Loading } from './find.js';
import { isPath, parseSpec, typedSettings } from './spec.js';

export { builtInAgents, findPlugin, type Plugin } from './find.js';

export async function loadAgent(choice: AgentChoice, loading?: Loading): Promise<Configured<Agent>> {
  if (typeof choice !== 'string') return 'plugin' in choice ? choice : configure(choice);
  const { source, settings } = parseSpec(choice);
  const agent = await findPlugin(source, builtInAgents, ['agent'], loading);
  return configure(agent, typedSettings(settings, agent.params));
}

function asMechanism(plugin: Mechanism | MatchingRule | PriceRule): Mechanism {
  return plugin.kind === 'mechanism' ? plugin : chain(plugin);
}

export async function loadMechanism(
  choice: MechanismChoice,
  loading?: Loading,
): Promise<Configured<Mechanism>> {
  if (typeof choice !== 'string') return 'plugin' in choice ? choice : configure(asMechanism(choice));
  const { source, settings } = parseSpec(choice);
  if (source === 'posted-queue' && settings.rule !== undefined) {
    const rule = await findPlugin(settings.rule, Object.values(priceRules), ['price-rule'], loading);
    const queue: Mechanism = postedQueue(rule);
    return configure(queue, { ...typedSettings(settings, queue.params), rule: rule.name });
  }
  const kinds = ['mechanism', 'matching-rule', 'price-rule'] as const;
  const mechanism = asMechanism(await findPlugin(source, Object.values(mechanisms), kinds, loading));
  return configure(mechanism, typedSettings(settings, mechanism.params));
}

/** The user's file that a choice names, as it was given. */
export function fileOf(choice: AgentChoice | MechanismChoice): string | null {
  if (typeof choice !== 'string') return null;
  const { source, settings } = parseSpec(choice);
  const named = source === 'posted-queue' ? (settings.rule ?? '') : source;
  return isPath(named) ? named : null;
}

export function pluginConfig(
  { label, plugin, params }: Configured<Agent | Mechanism>,
  choice: AgentChoice | MechanismChoice,
): PluginConfig {
  return { label, name: plugin.name, params, file: fileOf(choice) };
}
