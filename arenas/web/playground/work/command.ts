// The worker's options and the command that repeats them come from one place, so they cannot differ.
import { InputError } from '../../../../engine/index.js';
import { MISREPORTERS } from '../../../audit/average/verdict.js';
import { shellCommand } from '../../../core/shell-command.js';
import type { Plugin } from '../../../core/plugins/find.js';
import { pathOf, portableName, type Bench, type Command, type Fields } from './bench.js';

export interface Task {
  readonly command: Command;
  readonly bench: Bench;
  /** Deals a trader file's traders by its `agent` column. */
  readonly keepAgents?: boolean;
}

type Options = Record<string, string | number | boolean | string[] | undefined>;

export const GENERATOR_SETTINGS = ['size', 'interarrival', 'volatility', 'spread', 'patience'];
export const FILE_SETTINGS = ['decimal', 'encoding'];
export const ACTION_SETTINGS = ['trials', 'head-to-head', 'search'];

/** Small enough to take seconds in the examples' markets. */
export const EXPLOIT_SIZE = { trials: 40, sample: 200 };

const filled = (fields: Fields): [string, string][] =>
  Object.entries(fields).flatMap(([key, text]) => (text.trim() ? [[key, text.trim()]] : []));

function specOf(source: string, params: Fields): string {
  const pairs = filled(params).map(([name, text]) => {
    // A comma would start another parameter.
    if (!text.includes(',')) return `${name}=${text}`;
    throw new InputError(
      `${name} is "${text}", but a parameter cannot contain a comma. Write numbers like 1200.5.`,
    );
  });
  return pairs.length > 0 ? `${source}:${pairs.join(',')}` : source;
}

/** Whether a task is an audit of random markets, which ignores the market's settings. */
export const isSearch = ({ command, bench }: Task): boolean =>
  command === 'audit' && !!bench.settings.search?.trim();

/** @param kind - What the editor's file holds. */
export function optionsOf(task: Task, kind: Plugin['kind'] | undefined): Options {
  const { command, bench, keepAgents } = task;
  const settings = (...names: string[]): Options =>
    Object.fromEntries(
      filled(bench.settings)
        .filter(([name]) => names.includes(name))
        // Text that is no number stays as typed, so that an error can quote it.
        .map(([name, text]) => [
          name,
          FILE_SETTINGS.includes(name) || Number.isNaN(Number(text)) ? text : Number(text),
        ]),
    );
  const own = (): string => specOf(pathOf(bench), bench.params);
  const mechanism = specOf(bench.mechanism, bench.mechanismParams);
  const mine = kind === 'agent' ? [own()] : [];
  const agents = [...mine, ...bench.opponents];
  const market = bench.traders
    ? { traders: `./${portableName(bench.traders)}`, ...settings(...FILE_SETTINGS) }
    : kind === 'scenario'
      ? { scenario: own() }
      : settings(...GENERATOR_SETTINGS);
  const seed = settings('seed');
  if (command === 'run')
    return { mechanism, ...(keepAgents ? { keepAgents } : { agents }), ...market, ...seed, losses: true };
  if (command === 'tournament') {
    const pairs = bench.settings['head-to-head'] === 'true' && { headToHead: true };
    return { mechanisms: [mechanism], agents, ...market, ...settings('trials'), ...pairs, ...seed };
  }
  if (command === 'exploit')
    return { mechanisms: [mechanism], ...market, ...EXPLOIT_SIZE, ...settings('trials'), ...seed };
  return {
    mechanism,
    ...(kind === 'agent' && { agents: [...mine, ...MISREPORTERS] }),
    // Otherwise one liar may gain by another's lie, and the verdict could be yes under a truthful mechanism.
    alone: true,
    ...(isSearch(task) ? settings('search') : market),
    ...settings('trials'),
    ...seed,
  };
}

/** Whether a task would give another result on this bench. */
export function isOutdated(task: Task, bench: Bench, kind: Plugin['kind'] | undefined): boolean {
  if (task.bench.code !== bench.code || task.bench.traders?.base64 !== bench.traders?.base64) return true;
  const [before, now] = [task.bench, bench].map((one) => {
    try {
      return JSON.stringify(optionsOf({ ...task, bench: one }, kind));
    } catch (error) {
      return String(error);
    }
  });
  return before !== now;
}

const FLAGS: Readonly<Record<string, string>> = {
  agents: 'agent',
  mechanisms: 'mechanism',
  keepAgents: 'keep-agents',
  headToHead: 'head-to-head',
};

export function commandLine(command: Command, options: Options): string {
  const words = Object.entries(options).flatMap(([name, value]) =>
    [value].flat().flatMap((one) => [`--${FLAGS[name] ?? name}`, ...(one === true ? [] : [String(one)])]),
  );
  return shellCommand(['npx', 'chainmarket', command, ...words]);
}
