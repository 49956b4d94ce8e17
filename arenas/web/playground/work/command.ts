// The worker's options and the command that repeats them come from one place, so they cannot differ.
import { shellCommand } from '../../../../engine/shell-command.js';
import type { Plugin } from '../../../common/plugins/find.js';
import { pathOf, type Bench, type Fields } from './bench.js';

export type Command = 'run' | 'tournament' | 'audit';

export interface Task {
  readonly command: Command;
  readonly bench: Bench;
  /** Deals a trader file's traders by its `agent` column. */
  readonly keepAgents?: boolean;
}

type Options = Record<string, string | number | boolean | string[] | undefined>;

export const GENERATOR_SETTINGS = ['size', 'interarrival', 'volatility', 'spread', 'patience'];
export const FILE_SETTINGS = ['decimal', 'encoding'];
const WORDS = new Set(FILE_SETTINGS);

const filled = (fields: Fields): [string, string][] =>
  Object.entries(fields).flatMap(([key, text]) => (text.trim() ? [[key, text.trim()]] : []));

export function specOf(source: string, params: Fields): string {
  const pairs = filled(params).map((pair) => pair.join('='));
  return pairs.length > 0 ? `${source}:${pairs.join(',')}` : source;
}

/** @param kind - What the editor's file holds. */
export function optionsOf({ command, bench, keepAgents }: Task, kind: Plugin['kind'] | undefined): Options {
  const settings = (...names: string[]): Options =>
    Object.fromEntries(
      filled(bench.settings)
        .filter(([name]) => names.includes(name))
        .map(([name, text]) => [name, WORDS.has(name) ? text : Number(text)]),
    );
  const own = specOf(pathOf(bench), bench.params);
  const mechanism = specOf(bench.mechanism, bench.mechanismParams);
  const mine = kind === 'agent' ? [own] : [];
  const agents = [...mine, ...bench.opponents];
  const market = bench.traders
    ? { traders: `./${bench.traders.name}`, ...settings(...FILE_SETTINGS) }
    : kind === 'scenario'
      ? { scenario: own }
      : settings(...GENERATOR_SETTINGS);
  const seed = settings('seed');
  if (command === 'run')
    return { mechanism, ...(keepAgents ? { keepAgents } : { agents }), ...market, ...seed };
  if (command === 'tournament') {
    return { mechanisms: [mechanism], agents, ...market, ...settings('trials'), ...seed };
  }
  const search = settings('search');
  return {
    mechanism,
    ...(kind === 'agent' && { agents: mine }),
    ...('search' in search ? search : market),
    ...seed,
  };
}

const FLAGS: Readonly<Record<string, string>> = {
  agents: 'agent',
  mechanisms: 'mechanism',
  keepAgents: 'keep-agents',
};

export function commandLine(command: Command, options: Options): string {
  const words = Object.entries(options).flatMap(([name, value]) =>
    [value].flat().flatMap((one) => [`--${FLAGS[name] ?? name}`, ...(one === true ? [] : [String(one)])]),
  );
  return shellCommand(['npx', 'chainmarket', command, ...words]);
}
