import { auditArena, type AuditOptions } from '../audit/audit.js';
import type { AuditResult } from '../audit/result.js';
import {
  openEnvironment,
  openSharedEnvironment,
  type Environment,
  type SharedEnvironment,
} from '../environment/environment.js';
import {
  environmentSettings,
  sharedSettings,
  type EnvironmentOptions,
  type SharedEnvironmentOptions,
} from '../environment/options.js';
import type { SweepResult } from '../experiments/sweep/result.js';
import { sweepArena, type SweepOptions } from '../experiments/sweep/sweep.js';
import { exploitArena, type ExploitOptions } from '../exploit/exploit.js';
import type { ExploitResult } from '../exploit/result.js';
import type { RunResult } from '../run/result.js';
import { runArena, type RunOptions } from '../run/run.js';
import type { TournamentResult } from '../tournament/result.js';
import { tournamentArena, type TournamentOptions } from '../tournament/tournament.js';
import { inBrowser, hostFor } from './host.js';

/** Plays one market under one mechanism, in this thread. */
export function run(given: RunOptions = {}): Promise<RunResult> {
  return inBrowser(runArena, given);
}

/** Ranks agents under one or more mechanisms. An agent that breaks is disqualified; a mechanism that does, throws. */
export function tournament(given: TournamentOptions = {}): Promise<TournamentResult> {
  return inBrowser(tournamentArena, given);
}

/**
 * Finds out whether lying pays under a mechanism: on average, for each strategy, and with hindsight, for one
 * trader at a time.
 */
export function audit(given: AuditOptions = {}): Promise<AuditResult> {
  return inBrowser(auditArena, given);
}

/**
 * Learns the best lie of a trader who knows only its own type and the published books, measures its gain on fresh
 * markets, and bounds the gain of its family.
 */
export function exploit(given: ExploitOptions = {}): Promise<ExploitResult> {
  return inBrowser(exploitArena, given);
}

/** Measures several mechanisms on the same markets, as one or two settings vary. */
export function sweep(given: SweepOptions = {}): Promise<SweepResult> {
  return inBrowser(sweepArena, given);
}

/** Makes markets that your own code plays a period at a time, with `reset` and `step`, as an agent would. */
export async function createEnvironment(given: EnvironmentOptions = {}): Promise<Environment> {
  const options = environmentSettings(given);
  return openEnvironment(hostFor(options), options);
}

/** Makes markets that several learners of yours play together. Orders, observations and rewards go by their labels. */
export async function createSharedEnvironment<Label extends string>(
  given: SharedEnvironmentOptions<Label>,
): Promise<SharedEnvironment<Label>> {
  const options = sharedSettings(given);
  return openSharedEnvironment(hostFor(options), options);
}
