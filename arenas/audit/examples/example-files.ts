import type { Files } from '../../core/host.js';
import { PAGE_FILE, RESULT_FILE, pathIn } from '../../core/output.js';
import type { MechanismChoice } from '../../core/plugins/choice.js';
import { shellCommand } from '../../core/shell-command.js';
import { MOST_FINDINGS } from '../hindsight/findings.js';
import { asClaimed } from '../../core/lies/lie.js';
import { lieOf } from '../coalition.js';
import type { AuditExample, AuditResult } from '../result.js';
import { examplesOf, SEARCHES } from '../searches.js';
import { reelFileOf } from './example-replays.js';

/** What the commands that replay an example need, and a result does not hold. */
export interface Destination {
  readonly out: string;
  /** The mechanism as it was given, since a label does not say which file a rule came from. */
  readonly mechanism?: MechanismChoice;
}

const COLUMNS = ['id', 'side', 'arrival', 'departure', 'value'] as const;
const PLAYS = ['truthful', 'lying'] as const;

// A local install is not on the PATH. With --no, npx never downloads a package of that name.
const SCRIPT_HEADER = [
  '# Run this with sh, in the folder where the audit ran.',
  'command -v chainmarket >/dev/null || chainmarket() { npx --no -- chainmarket "$@"; }',
];

const fileOf = (out: string, index: number, play: (typeof PLAYS)[number]): string =>
  pathIn(out, `example-${index + 1}-${play}.csv`);
const scriptOf = (out: string, index: number): string => pathIn(out, `example-${index + 1}.sh`);

/** The truthful and the lying `run` command of an example, for the folder in which the audit ran. */
export function replayCommands(
  result: AuditResult,
  index: number,
  { out, mechanism }: Destination,
): string[] {
  const { seed, patience, prior } = examplesOf(result)[index];
  return PLAYS.map((play) => {
    const flags = {
      mechanism: typeof mechanism === 'string' ? mechanism : result.config.mechanism.label,
      traders: fileOf(out, index, play),
      seed,
      patience,
      prior: [prior.typical, prior.min, prior.max].join(),
    };
    const words = Object.entries(flags).flatMap(([flag, setting]) => [`--${flag}`, String(setting)]);
    return shellCommand(['chainmarket', 'run', ...words]);
  });
}

/** Refuses, before any work, a trader file that the audit's own files could replace. */
export function checkSpared(files: Files, traderFile: string, out: string): void {
  const examples = Array.from({ length: SEARCHES.length * MOST_FINDINGS }, (_, index) => [
    ...PLAYS.map((play) => fileOf(out, index, play)),
    pathIn(out, reelFileOf(index)),
  ]);
  const report = [...examples.flat(), pathIn(out, RESULT_FILE), pathIn(out, PAGE_FILE)];
  files.checkDistinct([['the trader file', traderFile]], [], report);
}

/** The truthful and the lying trader file. */
async function textsOf(example: AuditExample): Promise<string[]> {
  const { csvRows } = await import('../../report/csv.js');
  return [example.traders, asClaimed(example.traders, lieOf(example))].map((types) =>
    csvRows([COLUMNS, ...types.map((type) => COLUMNS.map((column) => type[column]))]),
  );
}

/** Removes an earlier audit's examples, which would be taken for this one's. Edited ones stay. */
async function removeEarlierExamples(files: Files, out: string): Promise<void> {
  try {
    const earlier = JSON.parse(files.read(pathIn(out, RESULT_FILE)) ?? '') as AuditResult;
    for (const [index, example] of examplesOf(earlier).entries()) {
      const texts = await textsOf(example);
      const paths = PLAYS.map((play) => fileOf(out, index, play));
      if (paths.some((path, at) => (files.read(path) ?? texts[at]) !== texts[at])) continue;
      for (const path of [...paths, scriptOf(out, index)]) files.remove(path);
    }
  } catch {
    // The folder holds no audit's result.
  }
}

/** Saves each example as a truthful and a lying trader file, and a script with the commands that play them. */
export async function saveExamples(
  files: Files,
  result: AuditResult,
  destination: Destination,
): Promise<void> {
  const { out } = destination;
  function writeWhole(path: string, text: string): void {
    const file = files.create(path);
    file.write(text);
    file.finish();
  }
  await removeEarlierExamples(files, out);
  for (const [index, example] of examplesOf(result).entries()) {
    const texts = await textsOf(example);
    PLAYS.forEach((play, at) => writeWhole(fileOf(out, index, play), texts[at]));
    const script = [...SCRIPT_HEADER, ...replayCommands(result, index, destination)];
    writeWhole(scriptOf(out, index), `${script.join('\n')}\n`);
  }
}
