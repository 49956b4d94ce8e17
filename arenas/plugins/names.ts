import type { PluginConfig } from './choice.js';

/** Whether another of the plugins has the same name and other code. */
const sharesName = (plugin: PluginConfig, plugins: readonly PluginConfig[]): boolean =>
  plugins.some(({ name, file }) => name === plugin.name && file !== plugin.file);

/** What to call a plugin for a reader: its label, with its file where the name alone would not tell which it is. */
export function nameAmong(plugin: PluginConfig, plugins: readonly PluginConfig[]): string {
  return plugin.file !== null && sharesName(plugin, plugins)
    ? `${plugin.label} (${plugin.file})`
    : plugin.label;
}

/** Finds {@link nameAmong} by label. */
export function namer(plugins: readonly PluginConfig[]): (label: string) => string {
  const names = new Map(plugins.map((plugin) => [plugin.label, nameAmong(plugin, plugins)]));
  return (label) => names.get(label) ?? label;
}
