import { compareIds, distinctLabels } from '../../../engine/internal.js';
import type { PluginConfig } from './choice.js';

/** Sorts plugins so that the order of flags cannot matter, and numbers those with the same label. */
export function inLabelOrder<Plugin extends { readonly config: PluginConfig }>(
  plugins: readonly Plugin[],
): Plugin[] {
  const key = ({ config: { label, file } }: Plugin): string =>
    [label, file?.replace(/.*[\\/]/s, ''), file].join('\0');
  const sorted = plugins.toSorted((a, b) => compareIds(key(a), key(b)));
  const labels = distinctLabels(sorted.map(({ config }) => config.label));
  return sorted.map((plugin, at) => ({ ...plugin, config: { ...plugin.config, label: labels[at] } }));
}
