import { validate } from '../../../../engine/internal.js';
import { auditArena } from '../../../audit/audit.js';
import type { AuditResult } from '../../../audit/result.js';
import { isUntested } from '../../../audit/searches.js';
import type { Arena } from '../../../arena.js';
import type { ResultHeader } from '../../../core/output.js';
import type { PluginSource } from '../../../core/plugins/source.js';
import { resultJson } from '../../../core/format.js';
import type { Progress } from '../../../core/trials/execution.js';
import { exploitArena } from '../../../exploit/exploit.js';
import { runArena } from '../../../run/run.js';
import type { Disqualification } from '../../../tournament/entrants.js';
import { tournamentArena } from '../../../tournament/tournament.js';
import type { Problem, Reply, Sign } from '../messages.js';
import { fromBase64 } from '../work/base64.js';
import type { Bench, Command } from '../work/bench.js';
import { optionsOf, type Task } from '../work/command.js';
import { playgroundHost } from './host.js';
import { ownPlugin } from './inspect.js';

type Result = ResultHeader<string> & { readonly disqualified?: readonly Disqualification[] };

const ARENAS: Record<Command, Arena<object, Result>> = {
  run: runArena,
  tournament: tournamentArena,
  audit: auditArena,
  exploit: exploitArena,
};

function problemIn({ disqualified = [] }: Result): Problem | undefined {
  const own = disqualified.find(({ file }) => file !== null);
  return own && { message: own.problem, line: Number(own.trace[0]?.split(':').at(-1)) || undefined };
}

/** Whether the gap in Chain's proof bears on an audit: it explains a few gains, or qualifies a search that found none. */
function showsGap(result: AuditResult): boolean {
  const { variant, settlement } = result.config.mechanism.params;
  const hasGap = (variant === 'published' || variant === 'lenient') && settlement === 'delayed';
  return hasGap && !isUntested(result, 'hindsight') && !result.average.some(({ pays }) => pays);
}

/** Reads a bench's trader file as an action would, for its errors. */
export async function countTraders(bench: Bench, files: PluginSource): Promise<Reply> {
  const { traders: path, ...reading } = optionsOf({ command: 'run', bench }, undefined);
  const host = playgroundHost({}, files, fromBase64(bench.traders?.base64 ?? ''));
  const { traders } = await host.files.readTraders(String(path), reading);
  const buyers = traders.filter(({ side }) => side === 'buyer').length;
  return { type: 'traders', buyers, sellers: traders.length - buyers };
}

/** Plays a task, and gives what the page reads as its `Outcome`. */
export async function perform(task: Task, files: PluginSource, tell: (sign: Sign) => void): Promise<object> {
  const { command, bench } = task;
  const kind = (await ownPlugin(bench, files))?.kind;
  const arena = ARENAS[command];
  const options = validate(arena.schema, {
    ...optionsOf(task, kind),
    ...(command !== 'run' && { onProgress: (progress: Progress) => tell({ type: 'alive', progress }) }),
    ...(command === 'audit' && { onLongAudit: (warning: string) => tell({ type: 'alive', warning }) }),
  });
  const host = playgroundHost(options, files, fromBase64(bench.traders?.base64 ?? ''));
  const { result, summarize, replays = [] } = await arena.play(host, options);
  return {
    type: 'outcome',
    kind,
    summary: summarize(),
    notices: result.notices,
    replays,
    json: resultJson(result),
    problem: problemIn(result),
    showsGap: command === 'audit' && showsGap(result as AuditResult),
  };
}
