import { availableParallelism } from 'node:os';
import type { Arena } from '../../arena.js';
import { resultJson } from '../../core/format.js';
import { shellCommand } from '../../core/shell-command.js';
import type { OutputOptions, ResultHeader, SavedResult } from '../../core/output.js';
import type { Summary } from '../../report/summary.js';
import type { Configuration, Target } from '../config/config-file.js';
import { stopPretenuring } from '../pool/pretenuring.js';
import { withoutPasswords } from '../queue/address.js';
import { print } from './standard-output.js';

/** What the output flags give. */
export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly config?: string;
}

/** The options of `--config`, overridden by the flags that were given. */
export async function optionsFrom(
  target: Target,
  { config, ...flags }: Record<string, unknown> & Pick<OutputFlags, 'config'>,
): Promise<Configuration> {
  const given = Object.fromEntries(
    Object.entries(flags).filter(
      ([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0),
    ),
  );
  return config === undefined
    ? { options: given }
    : (await import('../config/config-file.js')).withConfig(config, target, given);
}

/** Prints a result as JSON or as text. */
export async function show<Result extends ResultHeader<string>>(
  result: Result,
  { json, out }: OutputFlags,
  summarize: (result: Result) => Summary,
): Promise<void> {
  if (json) {
    print(resultJson(result));
  } else {
    const { renderSummary, printable } = await import('./terminal.js');
    const summary = summarize(result);
    print(renderSummary(summary, result.notices));
    if (!out) return;
    const { PAGE_FILE, pathIn } = await import('../../core/output.js');
    const replays = summary.sections.flatMap(({ replay }) => (replay ? pathIn(out, replay) : []));
    const named =
      replays.length > 1 ? `replays are ${replays[0]} to ${replays.at(-1)}` : `replay is ${replays[0]}`;
    print(
      printable(`\n${replays.length > 0 ? `The ${named}\n` : ''}The report is ${pathIn(out, PAGE_FILE)}\n`),
    );
  }
}

/** Runs an arena with the flags as its options, and prints its result. */
export async function present<Options extends OutputOptions, Result extends SavedResult>(
  arena: Arena<Options, Result>,
  { json, ...flags }: OutputFlags & Record<string, unknown>,
  summarize?: (result: Result, options: Options) => Summary,
): Promise<Result> {
  stopPretenuring();
  const { onNode } = await import('../host.js');
  const { options, review } = await optionsFrom(arena, flags);
  const commandLine = shellCommand(['chainmarket', ...withoutPasswords(process.argv.slice(2))]);
  const runsTrials = 'workers' in arena.schema.shape;
  const bar =
    runsTrials && process.stderr.isTTY ? (await import('./progress-bar.js')).progressBar() : undefined;
  const execution = runsTrials && { workers: availableParallelism(), onProgress: bar?.show };
  const result = await onNode(
    arena,
    { ...execution, ...options, commandLine },
    review,
    (finished) => (summarize ??= finished.summarize),
  ).finally(() => bar?.stop());
  await show(result, { json, ...options }, () => summarize!(result, options as Options));
  return result;
}
