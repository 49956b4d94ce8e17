import { compareIds, distinctLabels, suggest } from '../../../engine/internal.js';
import type { PluginConfig } from './choice.js';
import { InputError } from '../../../engine/index.js';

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

/** Periods, by label. */
type Latency = Readonly<Record<string, number>>;

/** Notes in each agent's config how late it is. The agents stay in their order, and keep their labels. */
export function withLatency<Agent extends { readonly config: PluginConfig }>(
  agents: readonly Agent[],
  latency: Latency = {},
): Agent[] {
  const labelled = inLabelOrder(agents.map(({ config }, at) => ({ config, at })));
  const labels = labelled.map(({ config }) => config.label);
  const delayed = agents.slice();
  for (const [label, periods] of Object.entries(latency)) {
    if (!labels.includes(label)) {
      throw new InputError(
        `latency names "${label}", but no agent has that label. ${suggest(label, labels)}`,
      );
    }
    const { at } = labelled[labels.indexOf(label)];
    if (periods > 0) delayed[at] = { ...agents[at], config: { ...agents[at].config, latency: periods } };
  }
  return delayed;
}
