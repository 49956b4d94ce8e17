import { InputError, matchingRules, mechanisms, priceRules } from '../../engine/index.js';
import type { Host } from '../core/host.js';
import type { Choice } from '../core/plugins/choice.js';
import { BadPluginFile, builtInPlugins, roleOf, suggestName } from '../core/plugins/find.js';
import type { PluginHandle, Role } from '../core/plugins/handle.js';
import { isPath, parseSpec } from '../core/plugins/spec.js';

/** A built-in rule's name stands for a mechanism that wraps it. */
function wrapperOf(text: string): string {
  const { source, settings } = parseSpec(text);
  if (Object.hasOwn(mechanisms, source)) return text;
  if (Object.hasOwn(mechanisms, `chain-${source}`)) return `chain-${text.trim()}`;
  if (!Object.hasOwn(priceRules, source)) return text;
  const pairs = Object.entries({ ...settings, rule: source }).map((pair) => pair.join('='));
  return `posted-queue:${pairs.join(',')}`;
}

export const describeAs = ({ trials }: Host, role: Role, choice: Choice): Promise<PluginHandle> =>
  trials.describe(role, role === 'mechanism' && typeof choice === 'string' ? wrapperOf(choice) : choice);

function roleOfBuiltIn({ plugins }: Host, name: string): Role {
  const all = [...builtInPlugins, ...Object.values(matchingRules)];
  const found = all.find((plugin) => plugin.name === name);
  if (found) return roleOf(found.kind);
  const names = [...new Set(all.map((plugin) => plugin.name))];
  throw new InputError(`There is no plugin "${name}". ${suggestName(name, names, plugins)}`);
}

/** Describes a plugin of any kind. A file's code must not run here, so it is first tried as an agent. */
export async function describeAny(host: Host, choice: Choice): Promise<PluginHandle> {
  if (typeof choice !== 'string')
    return describeAs(host, roleOf(('plugin' in choice ? choice.plugin : choice).kind), choice);
  const { source } = parseSpec(choice);
  if (!isPath(source)) return describeAs(host, roleOfBuiltIn(host, source), choice);
  try {
    return await describeAs(host, 'agent', choice);
  } catch (error) {
    if (error instanceof BadPluginFile && error.found) return describeAs(host, error.found, choice);
    throw error;
  }
}
