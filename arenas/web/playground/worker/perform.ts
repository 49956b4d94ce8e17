import { validate } from '../../../../engine/internal.js';
import { auditArena } from '../../../audit/audit.js';
import type { AuditResult } from '../../../audit/result.js';
import { isUntested } from '../../../audit/searches.js';
import { auditAnswer, needsExploit } from '../../../audit/summary/answer.js';
import type { Arena, Finished } from '../../../arena.js';
import type { ResultHeader } from '../../../core/output.js';
import type { PluginSource } from '../../../core/plugins/source.js';
import { percent, resultJson } from '../../../core/format.js';
import type { Progress } from '../../../core/trials/execution.js';
import { exploitArena } from '../../../exploit/exploit.js';
import type { ExploitResult } from '../../../exploit/result.js';
import type { Summary } from '../../../report/summary.js';
import { runArena } from '../../../run/run.js';
import type { Disqualification } from '../../../tournament/entrants.js';
import { tournamentArena } from '../../../tournament/tournament.js';
import type { Problem, Reply, Sign } from '../messages.js';
import { fromBase64 } from '../work/base64.js';
import type { Bench, Command } from '../work/bench.js';
import { isSearch, optionsOf, type Task } from '../work/command.js';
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

type Played = Finished<Result> & { readonly summary: Summary };

/** An audit that left the average open, with exploit's answer to it. */
function withLearntLie(audit: Played, exploit: Played): Summary {
  const [{ pays, tested, gain }] = (exploit.result as ExploitResult).results;
  const more = gain === null ? 'more' : `${percent(gain)} more`;
  const verdict = pays
    ? `Yes. No fixed strategy tested was found to pay, but a lie learnt for this market earns ${more} than telling the truth.`
    : tested
      ? 'No. Neither the fixed strategies tested nor a lie learnt for this market was found to earn more than telling the truth.'
      : 'Not tested in full. No fixed strategy tested was found to pay, and no lie could be learnt.';
  const { title, answer, sections } = exploit.summary;
  return {
    ...audit.summary,
    answer: auditAnswer(audit.result as AuditResult, verdict),
    sections: [{ title, paragraphs: answer.split('\n') }, ...sections, ...audit.summary.sections],
  };
}

/** Plays a task, and gives what the page reads as its `Outcome`. */
export async function perform(task: Task, files: PluginSource, tell: (sign: Sign) => void): Promise<object> {
  const kind = (await ownPlugin(task.bench, files))?.kind;
  async function play(command: Command): Promise<Played> {
    const options = validate(ARENAS[command].schema, {
      ...optionsOf({ ...task, command }, kind),
      ...(command !== 'run' && { onProgress: (progress: Progress) => tell({ type: 'alive', progress }) }),
      ...(command === 'audit' && { onLongAudit: (warning: string) => tell({ type: 'alive', warning }) }),
    });
    const host = playgroundHost(options, files, fromBase64(task.bench.traders?.base64 ?? ''));
    const finished = await ARENAS[command].play(host, options);
    return { ...finished, summary: finished.summarize() };
  }
  const played = await play(task.command);
  const { result, replays = [] } = played;
  const audit = task.command === 'audit' && (result as AuditResult);
  const learnt = audit && !isSearch(task) && needsExploit(audit) ? await play('exploit') : undefined;
  const notices = [...result.notices, ...(learnt?.result.notices ?? [])];
  return {
    type: 'outcome',
    kind,
    summary: learnt ? withLearntLie(played, learnt) : played.summary,
    notices: notices.filter((one, at) => notices.findIndex(({ message }) => message === one.message) === at),
    replays,
    json: resultJson(result),
    exploitJson: learnt && resultJson(learnt.result),
    problem: problemIn(result),
    showsGap: audit && !learnt && showsGap(audit),
  };
}
