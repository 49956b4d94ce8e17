// What the page must add to the engine's messages, or take from them. They are written for the command line.
import { listed } from '../../../core/format.js';
import type { Outcome } from '../messages.js';
import { isOwnMechanism } from './bench.js';
import { ACTION_SETTINGS, FILE_SETTINGS, GENERATOR_SETTINGS, isSearch, type Task } from './command.js';

const ON_PAGE = new Set([...GENERATOR_SETTINGS, ...FILE_SETTINGS, ...ACTION_SETTINGS, 'seed', 'mechanism']);

/** A sentence for each file on the page that a result does not use, lest the result be taken for that file's. */
export function unusedFiles(task: Task, kind: Outcome['kind']): string[] {
  const { file, mechanism, traders } = task.bench;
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
    if (kind === 'agent' || isOwnMechanism(task.bench)) return [];
    return unused(file, `It is about ${mechanism}. Choose your file under Mechanism to use it.`);
  }
  const market = traders?.name ?? (kind !== 'scenario' && 'the market that you set');
  return [...ofEditor(), ...(market && isSearch(task) ? unused(market, search) : [])];
}

const FLAG = /(?<=^|[\s(])--([a-z][a-z-]+)/g;

/** The flags in a text that the page has no setting for. Those in a whole command need no explaining. */
const terminalFlags = (text: string): string[] =>
  [...new Set(text.replace(/^ +chainmarket .*/gm, '').match(FLAG))].filter(
    (flag) => !ON_PAGE.has(flag.slice(2)),
  );

/** Rewords each flag that the page has, and its value, as that setting. A whole command is said to need a terminal. */
function withSettings(text: string, where = 'in the settings'): string {
  const flag = new RegExp(`${FLAG.source}(?: (\\d+|point|comma|(?<=mechanism )[a-z-]+))?`, 'g');
  const reworded = (line: string): string =>
    line.replace(flag, (whole, name: string, value?: string) =>
      ON_PAGE.has(name) ? `${name}${value ? ` = ${value}` : ''} (${where})` : whole,
    );
  return text
    .split('\n')
    .map((line) =>
      /^ +chainmarket /.test(line) ? `${line}\nThat command needs a terminal.` : reworded(line),
    )
    .join('\n');
}

/** A result's text, without the sentences whose advice only a terminal can follow. */
export function forPage(text: string): string {
  const sentences = text.split(/(?<=[.?] )/);
  return withSettings(
    sentences.filter((sentence) => terminalFlags(sentence).length === 0).join(''),
  ).trimEnd();
}

/** An error keeps every sentence, as the fix that it names may be the only one. */
export function problemForPage(message: string, where?: string): string {
  const flags = terminalFlags(message);
  return (
    withSettings(message, where) + (flags.length > 0 ? `\nOnly the command line has ${listed(flags)}.` : '')
  );
}
