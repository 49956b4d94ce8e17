import { z } from 'zod';
import type { Host } from '../core/host.js';
import { type Finished, defineArena } from '../arena.js';
import { type OutputOptions, type ResultHeader, outputOptions } from '../core/output.js';
import { builtInPlugins, findPlugin, type Plugin } from '../core/plugins/find.js';
import type { Section, Summary } from '../report/summary.js';
import { flag, optionTable, type Validated } from '../core/option-table.js';

/** One parameter of a plugin. */
export interface ParamListing {
  /** Its key. */
  readonly name: string;
  /** The values that it takes, in words. */
  readonly accepts: string;
  /** Its default, or `null` if it has no fixed one. */
  readonly default: unknown;
  /** What it does. */
  readonly description: string;
}

/** One plugin. */
export interface PluginListing {
  /** Its name. */
  readonly name: string;
  /** What it does. */
  readonly description: string;
  /** For a mechanism, what it guarantees and on what assumptions. */
  readonly guarantee: string | null;
  /** Its parameters. */
  readonly params: readonly ParamListing[];
}

/** What {@link list} takes. */
export interface ListOptions extends OutputOptions {
  /** Names or files. The default is every built-in plugin. */
  readonly plugins?: readonly string[];
}

/** Plugins with their parameters. */
export interface ListResult extends ResultHeader<'list'> {
  /** What was asked for. */
  readonly config: Required<Pick<ListOptions, 'plugins'>>;
  /** What `--mechanism` takes, matching rules' files included. */
  readonly mechanisms: readonly PluginListing[];
  /** What `rule=` takes, as in `posted-queue:rule=median`. */
  readonly priceRules: readonly PluginListing[];
  /** What `--agent` takes. */
  readonly agents: readonly PluginListing[];
  /** What `--scenario` takes. */
  readonly scenarios: readonly PluginListing[];
}

function accepted(field: z.core.JSONSchema.JSONSchema): string {
  if (field.enum) return field.enum.join(' | ');
  const bound = (words: string, value: unknown): string[] =>
    typeof value === 'number' && Math.abs(value) < Number.MAX_SAFE_INTEGER ? [`${words} ${value}`] : [];
  return [
    field.type ?? 'any',
    ...bound('from', field.minimum),
    ...bound('above', field.exclusiveMinimum),
    ...bound('to', field.maximum),
    ...bound('below', field.exclusiveMaximum),
  ].join(' ');
}

function listingOf(plugin: Plugin): PluginListing {
  const { properties = {} } = z.toJSONSchema(plugin.params ?? z.object({}), {
    io: 'input',
    unrepresentable: 'any',
  });
  return {
    name: plugin.name,
    description: plugin.description ?? '',
    guarantee: (plugin.kind === 'mechanism' && plugin.guarantee) || null,
    params: Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>).map(
      ([name, field]) => ({
        name,
        accepts: accepted(field),
        default: field.default ?? null,
        description: field.description ?? '',
      }),
    ),
  };
}

function describeParam({ name, accepts, default: fallback, description }: ParamListing): string {
  const shown =
    fallback === null ? '' : `=${typeof fallback === 'string' ? fallback : JSON.stringify(fallback)}`;
  return `${name}${shown} (${accepts})${description && `: ${description}`}`;
}

/** What several plugins have in common is said once, under the table. */
function sectionOf(title: string, listings: readonly PluginListing[]): Section {
  const users = new Map<string, string[]>();
  for (const { name, guarantee, params } of listings) {
    for (const line of [...(guarantee ? [`Guarantee: ${guarantee}`] : []), ...params.map(describeParam)]) {
      users.set(line, [...(users.get(line) ?? []), name]);
    }
  }
  const groups = new Map<string, string[]>();
  for (const [line, names] of users)
    groups.set(names.join(', '), [...(groups.get(names.join(', ')) ?? []), line]);
  return {
    title,
    table: {
      name: title.toLowerCase().replace(' ', '-'),
      columns: [{ title: 'name' }, { title: 'what it does' }],
      rows: listings.map(({ name, description }) => [name, description]),
    },
    notes: [...groups].map(([names, lines]) => [`${names}:`, ...lines.map((line) => `  ${line}`)].join('\n')),
  };
}

function summarizeList(result: ListResult): Summary {
  const groups = {
    Mechanisms: result.mechanisms,
    'Price rules': result.priceRules,
    Agents: result.agents,
    Scenarios: result.scenarios,
  };
  return {
    title: 'Plugins',
    answer: 'Name a plugin as NAME or ./file.ts, followed by :key=value,key=value for its parameters.',
    sections: Object.entries(groups).flatMap(([title, group]) =>
      group.length > 0 ? [sectionOf(title, group)] : [],
    ),
  };
}

const listOptions = optionTable<ListOptions>()({
  plugins: flag('[plugins...]', 'names or files', {
    schema: z.array(z.string()).default([]),
    shownDefault: 'every built-in plugin',
  }),
  ...outputOptions,
});

type Options = Validated<typeof listOptions>;

async function listPlugins(host: Host, options: Options): Promise<Finished<ListResult>> {
  const plugins: Plugin[] = options.plugins.length > 0 ? [] : [...builtInPlugins];
  const kinds = ['agent', 'mechanism', 'matching-rule', 'price-rule', 'scenario'] as const;
  for (const source of options.plugins) {
    plugins.push(await findPlugin(source, builtInPlugins, kinds, { files: host.plugins }));
  }
  const ofKind = (...wanted: Plugin['kind'][]): PluginListing[] =>
    plugins.filter(({ kind }) => wanted.includes(kind)).map(listingOf);
  const result = {
    ...host.header('list'),
    config: { plugins: options.plugins },
    mechanisms: ofKind('mechanism', 'matching-rule'),
    priceRules: ofKind('price-rule'),
    agents: ofKind('agent'),
    scenarios: ofKind('scenario'),
  } as const;
  return { result, summarize: () => summarizeList(result) };
}

export const listArena = defineArena({
  command: 'list',
  description: 'show plugins, with their parameters and guarantees',
  options: listOptions,
  play: listPlugins,
});
