// What the page must add to the engine's messages, which are written for the command line.
import { listed } from '../../../core/format.js';
import type { Outcome } from '../messages.js';
import { pathOf } from './bench.js';
import { ACTION_SETTINGS, FILE_SETTINGS, GENERATOR_SETTINGS, isSearch, type Task } from './command.js';

const ON_PAGE = new Set([...GENERATOR_SETTINGS, ...FILE_SETTINGS, ...ACTION_SETTINGS, 'seed', 'mechanism']);

/** A sentence for each file on the page that a result does not use, lest the result be taken for that file's. */
export function unusedFiles(task: Task, kind: Outcome['kind']): string[] {
  const { file, mechanism, mechanismParams, traders } = task.bench;
  const unused = (name: string, why: string): string[] => [`This result does not use ${name}. ${why}`];
  const search = 'Audit is searching random markets instead. Clear the search setting to use it.';
  function ofEditor(): string[] {
    if (kind === undefined) return unused(file, 'The editor is empty.');
    if (kind === 'scenario') {
      if (isSearch(task)) return unused(file, search);
      return traders
        ? unused(file, `The traders come from ${traders.name}. Remove that file to use it.`)
        : [];
    }
    if (kind === 'agent' || [mechanism, mechanismParams.rule].includes(pathOf(task.bench))) return [];
    return unused(file, `It is about ${mechanism}. Choose your file under Mechanism to use it.`);
  }
  return [...ofEditor(), ...(traders && isSearch(task) ? unused(traders.name, search) : [])];
}

/** Adds to a message where to find the flags that it names. Those in a whole command need no explaining. */
export function withFlagsExplained(message: string): string {
  const prose = message.replace(/\bchainmarket \w+ .*/g, '');
  const flags = [...new Set(prose.match(/(?<=^|\s)--[a-z][a-z-]+/g))];
  const fields = flags.map((flag) => flag.slice(2)).filter((name) => ON_PAGE.has(name));
  const others = flags.filter((flag) => !ON_PAGE.has(flag.slice(2)));
  const notes = [
    fields.length > 0 && `On this page, set ${listed(fields)} in the settings.`,
    others.length > 0 && `Only the command line has ${listed(others)}.`,
  ].filter(Boolean);
  return notes.length > 0 ? `${message}\n${notes.join(' ')}` : message;
}
