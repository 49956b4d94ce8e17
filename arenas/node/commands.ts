import { auditArena, type AuditOptions } from '../audit/audit.js';
import type { AuditResult } from '../audit/result.js';
import { checkArena, type CheckOptions } from '../check/check.js';
import type { CheckResult } from '../check/result.js';
import { reproduceArena } from '../experiments/reproduce/reproduce.js';
import type { ReproduceOptions } from '../experiments/reproduce/options.js';
import type { LaboratoryOptions, LaboratoryResult } from '../experiments/reproduce/laboratory/result.js';
import type { ReproduceResult } from '../experiments/reproduce/result.js';
import type { SweepResult } from '../experiments/sweep/result.js';
import { sweepArena, type SweepOptions } from '../experiments/sweep/sweep.js';
import type { TuneResult } from '../experiments/tune/result.js';
import { tuneArena, type TuneOptions } from '../experiments/tune/tune.js';
import { exploitArena, type ExploitOptions } from '../exploit/exploit.js';
import type { ExploitResult } from '../exploit/result.js';
import type { RunResult } from '../run/result.js';
import { runArena, type RunOptions } from '../run/run.js';
import type { TournamentResult } from '../tournament/result.js';
import { tournamentArena, type TournamentOptions } from '../tournament/tournament.js';
import { recordedOptions } from './config/options-of.js';
import { onNode } from './host.js';
import { importArena } from '../import/import.js';
import type { ImportOptions, ImportResult } from '../import/result.js';
import { listArena, type ListOptions, type ListResult } from './list.js';

/** Plays one market under one mechanism, in this process. */
export function run(given: RunOptions = {}): Promise<RunResult> {
  return onNode(runArena, given);
}

/** Ranks agents under one or more mechanisms. An agent that breaks is disqualified; a mechanism that does, throws. */
export function tournament(given: TournamentOptions = {}): Promise<TournamentResult> {
  return onNode(tournamentArena, given);
}

/**
 * Finds out whether lying pays under a mechanism: on average, for each strategy, and with hindsight, for one
 * trader at a time. With `out`, it also saves each example as two trader files.
 */
export function audit(given: AuditOptions = {}): Promise<AuditResult> {
  return onNode(auditArena, given);
}

/**
 * Learns the best lie of a trader who knows only its own type and the published books, measures its gain on fresh
 * markets, and bounds the gain of its family. With `out`, it also saves the liar as an agent.
 */
export function exploit(given: ExploitOptions = {}): Promise<ExploitResult> {
  return onNode(exploitArena, given);
}

/**
 * Tests plugins against their contracts on random inputs, with the assertions of `chainmarket/testing`.
 * A failed check is part of the result, not an error. Only with `workers` can a plugin that hangs be stopped.
 */
export function check(given: CheckOptions): Promise<CheckResult> {
  return onNode(checkArena, given);
}

/** Measures several mechanisms on the same markets, as one or two settings vary. */
export function sweep(given: SweepOptions = {}): Promise<SweepResult> {
  return onNode(sweepArena, given);
}

/**
 * Searches for the best value of one numeric parameter, as the paper's section 6.2 does, and then measures it
 * on markets that the search never saw.
 */
export function tune(given: TuneOptions): Promise<TuneResult> {
  return onNode(tuneArena, given);
}

/** Plays the classic experiments under the continuous auction, with other people's figures beside ours. */
export function reproduce(given: LaboratoryOptions): Promise<LaboratoryResult>;
/** Makes the efficiency table and the figures of the paper's section 6.7, with the paper's numbers beside ours. */
export function reproduce(given?: ReproduceOptions): Promise<ReproduceResult>;
export function reproduce(
  given: ReproduceOptions | LaboratoryOptions = {},
): Promise<ReproduceResult | LaboratoryResult> {
  return onNode(reproduceArena, given);
}

/** Turns raw orders into a trader file: a log of events, or a list of bids with quantities. */
export function importTraders(given: ImportOptions): Promise<ImportResult> {
  return onNode(importArena, given);
}

/** Describes plugins: their parameters, and what each mechanism guarantees. */
export function list(given: ListOptions = {}): Promise<ListResult> {
  return onNode(listArena, given);
}

/** For each command that can be run again, its result and its options. */
export interface Repeatable {
  /** As {@link run} gives and takes them. */
  readonly run: [RunResult, RunOptions];
  /** As {@link tournament} gives and takes them. */
  readonly tournament: [TournamentResult, TournamentOptions];
  /** As {@link audit} gives and takes them. */
  readonly audit: [AuditResult, AuditOptions];
  /** As {@link exploit} gives and takes them. */
  readonly exploit: [ExploitResult, ExploitOptions];
  /** As {@link check} gives and takes them. */
  readonly check: [CheckResult, CheckOptions];
  /** As {@link sweep} gives and takes them. */
  readonly sweep: [SweepResult, SweepOptions];
  /** As {@link tune} gives and takes them. */
  readonly tune: [TuneResult, TuneOptions];
  /** As {@link reproduce} gives and takes them. */
  readonly reproduce: [ReproduceResult, ReproduceOptions];
  /** As {@link importTraders} gives and takes them. */
  readonly import: [ImportResult, ImportOptions];
  /** As {@link list} gives and takes them. */
  readonly list: [ListResult, ListOptions];
}

/** The options that give the laboratory study again. */
export function optionsOf(result: LaboratoryResult): LaboratoryOptions;
/**
 * The options that give a result again, whether it was just returned or read from the `result.json` of any release.
 * Traders and plugins that were given as objects are not in a result: each is `null` here, until you replace it.
 */
export function optionsOf<Command extends keyof Repeatable>(
  result: Repeatable[Command][0] & { readonly command: Command },
): Repeatable[Command][1];
export function optionsOf(result: Repeatable[keyof Repeatable][0] | LaboratoryResult): object {
  const arenas = [runArena, tournamentArena, auditArena, checkArena, sweepArena, tuneArena, reproduceArena];
  const arena = [...arenas, exploitArena, importArena, listArena].find(
    ({ command }) => command === result?.command,
  );
  return recordedOptions(result, arena?.options);
}
