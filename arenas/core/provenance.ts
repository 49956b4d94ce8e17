import type { Provenance } from './output.js';
import type { Choice } from './plugins/choice.js';
import { builtInPlugins } from './plugins/find.js';

/** The options that name plugins. */
export const PLUGIN_OPTIONS = [
  'mechanism',
  'mechanisms',
  'agents',
  'field',
  'opponents',
  'plugins',
  'scenario',
  'scenarios',
];

/** A choice as text, or `null` for an object that no name stands for. */
function asText(choice: Choice): string | null {
  if (typeof choice === 'string') return choice;
  const { plugin, label } = 'plugin' in choice ? choice : { plugin: choice, label: choice.name };
  return plugin.kind !== 'price-rule' && builtInPlugins.includes(plugin) ? label : null;
}

/**
 * What `optionsOf` needs beyond a result's `config`. It is kept to that, so that two ways to ask for the same
 * thing give the same bytes.
 */
export function unshownOptions(given: object, named: readonly string[]): Pick<Provenance, 'options'> {
  const options = given as Record<string, unknown>;
  // With given traders or a scenario, `config` does not say whether the patience and the prior came from them.
  const ofMarket =
    (options.traders ?? options.scenario) === undefined ? [] : ['decimal', 'encoding', 'patience', 'prior'];
  const entries = Object.entries(options).flatMap(([name, value]): [string, unknown][] => {
    if (value === undefined) return [];
    if (!PLUGIN_OPTIONS.includes(name)) return [...ofMarket, ...named].includes(name) ? [[name, value]] : [];
    const texts = [value as Choice | Choice[]].flat().map(asText);
    if (!named.includes(name) && !texts.includes(null)) return [];
    return [[name, Array.isArray(value) ? texts : texts[0]]];
  });
  return entries.length > 0 ? { options: Object.fromEntries(entries) } : {};
}
