import * as agents from '../../../agents/index.js';
import {
  InputError,
  mechanisms,
  PluginError,
  priceRules,
  scenarios,
  type PluginIdentity,
} from '../../../engine/index.js';
import { clockReaders, seededIdentity, suggest, watchAmbient } from '../../../engine/internal.js';
import type { Agent, MatchingRule, Mechanism, PriceRule, Scenario } from '../../../sdk/index.js';
import { guardBuiltIns } from './built-ins.js';
import type { Exports, PluginSource } from './source.js';
import { isPath } from './spec.js';

export type Plugin = Agent | Mechanism | MatchingRule | PriceRule | Scenario;

/** A file that is there but holds no usable plugin, which may be its author's mistake and not the caller's. */
export class BadPluginFile extends InputError {
  /** The role of the plugin that it holds, if that is not the one that was wanted. */
  found?: PluginIdentity['role'];
}

/** How a file is loaded. */
export interface Loading {
  readonly files: PluginSource;
  /** What to call the plugin if it breaks as it loads. The default is its path. */
  readonly label?: string;
  /** For what it draws from `Math.random` as it loads. */
  readonly seed?: readonly (string | number)[];
  /** The parameters that follow its path. */
  readonly settings?: Readonly<Record<string, string>>;
}

export const builtInAgents: readonly Agent[] = Object.values(agents);

export const builtInPlugins: readonly Plugin[] = [
  ...Object.values(mechanisms),
  ...Object.values(priceRules),
  ...builtInAgents,
  ...Object.values(scenarios),
];

const KINDS = {
  agent: { noun: 'an agent', helper: 'defineAgent', flag: '--agent ' },
  mechanism: { noun: 'a mechanism', helper: 'defineMechanism', flag: '--mechanism ' },
  'matching-rule': { noun: 'a matching rule', helper: 'defineMatchingRule', flag: '--mechanism ' },
  'price-rule': { noun: 'a price rule', helper: 'definePriceRule', flag: '--mechanism posted-queue:rule=' },
  scenario: { noun: 'a scenario', helper: 'defineScenario', flag: '--scenario ' },
} as const;

export const roleOf = (kind: Plugin['kind']): PluginIdentity['role'] =>
  kind === 'agent' || kind === 'scenario' ? kind : 'mechanism';

const isPlugin = (value: unknown): value is Plugin =>
  Object.hasOwn(KINDS, String((value as Plugin | undefined)?.kind)) &&
  typeof (value as Plugin).name === 'string';

function wrongKind(source: string, found: Plugin, kinds: readonly Plugin['kind'][]): string {
  const wanted = new Intl.ListFormat('en', { type: 'disjunction' }).format(kinds.map((k) => KINDS[k].noun));
  const { noun, flag } = KINDS[found.kind];
  return `${source} is ${noun}, where ${wanted} is wanted. Give it as ${flag}${source}.`;
}

function defaultPlugin(file: string, exports: Exports, kinds: readonly Plugin['kind'][]): Plugin {
  // CommonJS that was compiled from a module keeps its default export one level down.
  const found = [exports.default, (exports.default as Exports | undefined)?.default].find(isPlugin);
  if (found && kinds.includes(found.kind)) return found;
  if (found)
    throw Object.assign(new BadPluginFile(wrongKind(file, found, kinds)), { found: roleOf(found.kind) });
  const named = Object.keys(exports).find((name) => isPlugin(exports[name]));
  const fix = `Write: export default ${named ?? `${KINDS[kinds[0]].helper}({ … })`}`;
  throw new BadPluginFile(
    exports.default === undefined
      ? `${file} has no default export. ${fix}`
      : `The default export of ${file} is not a plugin. ${fix}`,
  );
}

/** What to try in place of a name that no built-in plugin has. */
export function suggestName(name: string, names: readonly string[], files: PluginSource): string {
  const file = [`./${name}.ts`, `./${name}.js`, `./${name}.py`].find((path) => files.exists(path));
  return file ? `Did you mean the file ${file}?` : suggest(name, names);
}

function unknownName(
  name: string,
  builtIns: readonly Plugin[],
  kinds: readonly Plugin['kind'][],
  files: PluginSource,
): string {
  const other = builtInPlugins.find((plugin) => plugin.name === name && !kinds.includes(plugin.kind));
  if (other) return wrongKind(name, other, kinds);
  const names = builtIns.map((plugin) => plugin.name);
  return `There is no ${kinds.length > 3 ? 'plugin' : kinds[0].replace('-', ' ')} "${name}". ${suggestName(name, names, files)}`;
}

/** A built-in plugin or a file's default export, which must be of one of these kinds. A file is run again each time. */
export async function findPlugin<Kind extends Plugin['kind']>(
  source: string,
  builtIns: readonly Plugin[],
  kinds: readonly Kind[],
  { files, label = source, seed = [], settings }: Loading,
): Promise<Extract<Plugin, { kind: Kind }>> {
  type Found = Extract<Plugin, { kind: Kind }>;
  if (!isPath(source)) {
    const found = builtIns.find(({ name, kind }) => name === source && kinds.includes(kind as Kind));
    if (!found) throw new InputError(unknownName(source, builtIns, kinds, files));
    return found as Found;
  }
  const identity = seededIdentity(roleOf(kinds[0]), label, ['load', ...seed]);
  // Packages are watched as they load too, as some keep their own reference to Math.random.
  const stopWatching = watchAmbient();
  try {
    const file = await files.prepared(source);
    const restoreBuiltIns = guardBuiltIns();
    let replaced: string | undefined;
    const exports = await file.evaluate(identity, settings).finally(() => (replaced = restoreBuiltIns()));
    if (replaced) {
      throw new PluginError(
        identity,
        `it replaces ${replaced}, which the market relies on. Write a function of your own.`,
      );
    }
    const plugin = defaultPlugin(source, exports, kinds);
    if (clockReaders.has(identity)) clockReaders.add(plugin);
    return plugin as Found;
  } finally {
    stopWatching();
  }
}
