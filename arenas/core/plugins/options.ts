// The options that name plugins, which several commands share.
import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import { unnumbered } from '../../../engine/internal.js';
import { flag, once } from '../option-table.js';
import { agentChoiceSchema, mechanismChoiceSchema, type PluginConfig } from './choice.js';
import { RULE_TAKERS } from './load.js';

type With<Config> = { readonly config: Config };
type WithAgents = With<{ readonly agents: readonly PluginConfig[] }>;

/** A plugin as the command line names it. A label is the name, the settings given, and perhaps a copy's number. */
export function specOf(
  { label, name, file, params }: PluginConfig,
  among: readonly PluginConfig[] = [],
): string {
  // A label that ends in #2 is a copy's only if a like plugin has the label without it. Otherwise #2 is part of a setting.
  const original = among.find(
    (other) =>
      other.label === unnumbered(label, among) &&
      (other.file !== file || JSON.stringify(other.params) === JSON.stringify(params)),
  );
  const settings = (original?.label ?? label).slice(name.length);
  if (file === null) return name + settings;
  const withRuleFile = settings.replace(/([:,]rule=)[^,]*/, (_, key: string) => key + file);
  return RULE_TAKERS.has(name) && withRuleFile !== settings ? name + withRuleFile : file + settings;
}

export const specsOf = (configs: readonly PluginConfig[]): string[] =>
  configs.map((config) => specOf(config, configs));

const PLUGIN_HELP = 'NAME or ./file.ts, then :key=value,…';

export const mechanismOption = flag('--mechanism <plugin>', PLUGIN_HELP, {
  schema: mechanismChoiceSchema.default('chain-mcafee'),
  parse: once,
  read: ({ config }: With<{ readonly mechanism: PluginConfig }>) => specOf(config.mechanism),
});

export const mechanismsOption = flag('--mechanism <plugin>', PLUGIN_HELP, {
  schema: z.array(mechanismChoiceSchema).min(1, 'give at least one mechanism').default(['chain-mcafee']),
  read: ({ config }: With<{ readonly mechanisms: readonly PluginConfig[] }>) => specsOf(config.mechanisms),
});

export const agentsSchema = z.array(agentChoiceSchema).min(1, 'give at least one agent');

export const agentsOption = flag('--agent <plugin>', 'an agent or a folder of them', {
  schema: agentsSchema.default(['truthful']),
  read: ({ config }: WithAgents) => specsOf(config.agents),
});

export const latencyOption = flag(
  '--latency <label=n>',
  "that agent's orders reach the market n periods late; repeatable",
  {
    schema: z.record(z.string(), z.int().min(0).max(1_000_000)).optional(),
    parse(text: string, earlier: Record<string, number> = {}): Record<string, number> {
      // A label may hold `=` itself, so the number is what follows the last one.
      const [, label, periods] = /^(.+)=\s*(\d+)\s*$/s.exec(text) ?? [];
      if (!label) throw new InputError("Give an agent's label and a whole number of periods, such as zic=1.");
      if (Object.hasOwn(earlier, label.trim()))
        throw new InputError('That agent already has a latency. Keep one.');
      return { ...earlier, [label.trim()]: Number(periods) };
    },
    read({ config }: WithAgents): Record<string, number> | undefined {
      const late = config.agents.flatMap(({ label, latency }) =>
        latency ? [[label, latency] as const] : [],
      );
      return late.length > 0 ? Object.fromEntries(late) : undefined;
    },
  },
);
