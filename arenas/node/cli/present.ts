import { availableParallelism } from 'node:os';
import type { Arena, Finished, Usage } from '../../arena.js';
import { count, plural, resultJson } from '../../core/format.js';
import type { Options } from '../../core/option-table.js';
import { PAGE_FILE, pathIn, type ResultHeader, type SavedResult } from '../../core/output.js';
import { shellCommand } from '../../core/shell-command.js';
import type { CacheUse } from '../../core/trials/execution.js';
import type { Configuration } from '../config/config-file.js';
import { stopPretenuring } from '../pool/pretenuring.js';
import { withoutPasswords } from '../queue/address.js';

/** Where the command line reads and writes. */
export interface Streams {
  readonly stdin: () => AsyncIterable<Buffer>;
  /** Writes to standard output, and returns false once nobody reads it. */
  readonly print: (text: string) => unknown;
  readonly stderr: { write(text: string): unknown; readonly isTTY?: boolean };
}

/** One use of a command. */
export interface Call extends Streams {
  readonly argv: readonly string[];
  /** The flags and arguments that were given, by the names of their options. */
  readonly flags: Options;
}

/** A command that does more than play an arena and print its result. */
export interface OwnCommand extends Usage {
  /** Returns the exit code, unless it is 0. */
  run(call: Call): Promise<number | void>;
}

/** The options of `--config`, overridden by the flags that were given. */
export async function optionsFrom(usage: Usage, flags: Options): Promise<Configuration> {
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => name in usage.options));
  if (typeof flags.config !== 'string') return { options };
  return (await import('../config/config-file.js')).withConfig(flags.config, usage, options);
}

/** Prints a result as JSON or as text. */
export async function show(
  { result, summarize }: Finished<ResultHeader<string>>,
  { flags, print }: Call,
  out?: string,
): Promise<void> {
  if (flags.json) return void print(resultJson(result));
  const { renderSummary, printable } = await import('./terminal.js');
  const summary = summarize({ textOnly: true });
  print(renderSummary(summary, result.notices));
  if (!out) return;
  const replays = summary.sections.flatMap(({ replay }) => (replay ? pathIn(out, replay) : []));
  const named =
    replays.length > 1 ? `replays are ${replays[0]} to ${replays.at(-1)}` : `replay is ${replays[0]}`;
  print(
    printable(`\n${replays.length > 0 ? `The ${named}\n` : ''}The report is ${pathIn(out, PAGE_FILE)}\n`),
  );
}

function cacheLine({ computed, reused, unanswered }: CacheUse): string {
  const lost = unanswered > 0 ? ` ${plural(unanswered, 'call')} gave no answer.` : '';
  return `Cache: ${plural(computed, 'answer')} computed, ${count(reused)} reused from earlier commands.${lost}\n`;
}

/** Runs an arena with the flags as its options, and prints its result. */
export async function present<Result extends SavedResult>(
  arena: Arena<object, Result>,
  call: Call,
): Promise<Result> {
  stopPretenuring();
  const { playOnNode } = await import('../host.js');
  const { options, review } = await optionsFrom(arena, call.flags);
  const commandLine = shellCommand(['chainmarket', ...withoutPasswords(call.argv)]);
  const runsTrials = 'workers' in arena.options;
  const bar = runsTrials && call.stderr.isTTY ? (await import('./progress-bar.js')).progressBar() : undefined;
  const execution = runsTrials && { workers: availableParallelism(), onProgress: bar?.show };
  let cacheUse: CacheUse | undefined;
  const caching = 'cache' in arena.options && { onCacheUse: (use: CacheUse) => (cacheUse = use) };
  const given = { ...execution, ...caching, ...options, commandLine };
  // The memory limit also sets the size of a child's heap, which this process cannot match.
  const onDemand = options.workers === undefined && options.memoryLimit === undefined;
  // Loaded now, since a build during a long run takes this version's files away.
  if (!call.flags.json) await import('./terminal.js');
  const finished = await playOnNode(arena, given, { review, onDemand }).finally(() => {
    bar?.stop();
    // Standard output must be the same with a cold cache and a warm one.
    if (cacheUse) call.stderr.write(cacheLine(cacheUse));
  });
  await show(finished, call, options.out as string | undefined);
  return finished.result;
}
