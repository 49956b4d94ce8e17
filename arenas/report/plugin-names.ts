import { unnumbered } from '../../engine/internal.js';
import { plural } from '../core/format.js';
import type { PluginConfig } from '../core/plugins/choice.js';

function labelWithFile({ label, name, file }: PluginConfig, plugins: readonly PluginConfig[]): string {
  if (file === null || plugins.every((other) => other.name !== name || other.file === file)) return label;
  const plain = unnumbered(label, plugins);
  const copies = plugins.filter((other) => other.file === file && unnumbered(other.label, plugins) === plain);
  return `${copies.length > 1 ? label : plain} (${file})`;
}

/** What to call a plugin for a reader: its label, its file where another plugin has the same name, and its latency. */
export function nameAmong(plugin: PluginConfig, plugins: readonly PluginConfig[]): string {
  const name = labelWithFile(plugin, plugins);
  return plugin.latency ? `${name} (${plural(plugin.latency, 'period')} late)` : name;
}

/** Finds {@link nameAmong} by label. */
export function namer(plugins: readonly PluginConfig[]): (label: string) => string {
  const names = new Map(plugins.map((plugin) => [plugin.label, nameAmong(plugin, plugins)]));
  return (label) => names.get(label) ?? label;
}
