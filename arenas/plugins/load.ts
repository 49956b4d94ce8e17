import * as agents from '../../agents/index.js';
import { configure, type Configured } from '../../engine/configure.js';
import { InputError } from '../../engine/errors.js';
import { chain, mechanisms, postedQueue, priceRules } from '../../engine/mechanisms/index.js';
import { suggest } from '../../engine/suggest.js';
import type { Agent, MatchingRule, Mechanism, PriceRule } from '../../sdk/index.js';
import type { AgentChoice, MechanismChoice, PluginConfig } from './choice.js';
import { importPluginFile } from './import-file.js';
import { isPath, parseSpec, typedSettings } from './spec.js';

export type Plugin = Agent | Mechanism | MatchingRule | PriceRule;

export const builtInAgents: readonly Agent[] = Object.values(agents);

/** A built-in plugin or a file's default export, which must be of one of these kinds. */
export async function findPlugin<Kind extends Plugin['kind']>(
  source: string,
  builtIns: readonly Plugin[],
  kinds: readonly Kind[],
): Promise<Extract<Plugin, { kind: Kind }>> {
  const found = isPath(source)
    ? await importPluginFile(source)
    : builtIns.find(({ name }) => name === source);
  if (!found && !isPath(source)) {
    const names = builtIns.map(({ name }) => name);
    throw new InputError(`There is no ${kinds[0]} "${source}". ${suggest(source, names)}`);
  }
  if (!kinds.includes((found as Plugin | undefined)?.kind as Kind)) {
    throw new InputError(`${source} does not export a plugin of kind ${kinds.join(' or ')}.`);
  }
  return found as Extract<Plugin, { kind: Kind }>;
}

export async function loadAgent(choice: AgentChoice): Promise<Configured<Agent>> {
  if (typeof choice !== 'string') return 'plugin' in choice ? choice : configure(choice);
  const { source, settings } = parseSpec(choice);
  const agent = await findPlugin(source, builtInAgents, ['agent']);
  return configure(agent, typedSettings(settings, agent.params));
}

function asMechanism(plugin: Mechanism | MatchingRule | PriceRule): Mechanism {
  return plugin.kind === 'mechanism' ? plugin : chain(plugin);
}

export async function loadMechanism(choice: MechanismChoice): Promise<Configured<Mechanism>> {
  if (typeof choice !== 'string') return 'plugin' in choice ? choice : configure(asMechanism(choice));
  const { source, settings } = parseSpec(choice);
  if (source === 'posted-queue' && settings.rule !== undefined) {
    const rule = await findPlugin(settings.rule, Object.values(priceRules), ['price-rule']);
    const queue: Mechanism = postedQueue(rule);
    return configure(queue, { ...typedSettings(settings, queue.params), rule: rule.name });
  }
  const kinds = ['mechanism', 'matching-rule', 'price-rule'] as const;
  const mechanism = asMechanism(await findPlugin(source, Object.values(mechanisms), kinds));
  return configure(mechanism, typedSettings(settings, mechanism.params));
}

export function pluginConfig(
  { label, plugin, params }: Configured<Agent | Mechanism>,
  choice: AgentChoice | MechanismChoice,
): PluginConfig {
  const source = typeof choice === 'string' ? parseSpec(choice).source : '';
  return { label, name: plugin.name, params, file: isPath(source) ? source : null };
}
