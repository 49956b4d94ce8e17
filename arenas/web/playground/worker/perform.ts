import { validate } from '../../../../engine/internal.js';
import { auditArena } from '../../../audit/audit.js';
import type { Arena } from '../../../arena.js';
import type { ResultHeader } from '../../../core/output.js';
import type { PluginSource } from '../../../core/plugins/source.js';
import { resultJson } from '../../../core/format.js';
import type { Progress } from '../../../core/trials/execution.js';
import { runArena } from '../../../run/run.js';
import type { Disqualification } from '../../../tournament/entrants.js';
import { tournamentArena } from '../../../tournament/tournament.js';
import type { Problem, Sign } from '../messages.js';
import { fromBase64 } from '../work/base64.js';
import { optionsOf, type Command, type Task } from '../work/command.js';
import { playgroundHost } from './host.js';
import { ownPlugin } from './inspect.js';

type Result = ResultHeader<string> & { readonly disqualified?: readonly Disqualification[] };

const ARENAS: Record<Command, Arena<object, Result>> = {
  run: runArena,
  tournament: tournamentArena,
  audit: auditArena,
};

function problemIn({ disqualified = [] }: Result): Problem | undefined {
  const own = disqualified.find(({ file }) => file !== null);
  return own && { message: own.problem, line: Number(own.trace[0]?.split(':').at(-1)) || undefined };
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
  };
}
