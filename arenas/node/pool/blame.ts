import { InputError, PluginError } from '../../../engine/index.js';
import { RemoteCause } from '../loader/user-frames.js';
import type { Limits } from '../../core/trials/execution.js';
import { isFromFile, type Entry } from '../../core/trials/job.js';
import type { Assignment } from './child.js';
import { UNKNOWN, type Death } from './vitals.js';

const STAND_IN: Partial<Record<Entry['role'], string>> = { agent: 'truthful', mechanism: 'chain-mcafee' };
const LOCATING_MEGABYTES = 128;

function problemOf({ cause }: Death, { timeLimit, memoryLimit }: Limits): string {
  return {
    time: `it passed the time limit of ${timeLimit} s without returning. Look for an endless loop, or raise --time-limit.`,
    memory: `it ran out of memory (the limit is ${memoryLimit} MB). Look for something that keeps growing, or raise --memory-limit.`,
    crash: 'it ended or crashed the process that ran it.',
  }[cause];
}

/** The error for a child's death that this entry caused. */
export function charge(entry: Entry, death: Death, { job, limits }: Assignment): PluginError {
  const problem = (job.kind ? '' : 'as its file loaded, ') + problemOf(death, limits!);
  const frames = job.entries[death.holder] === entry ? death.frames : [];
  return new PluginError({ role: entry.role, label: entry.label }, problem, {
    cause: new RemoteCause(problem, frames),
  });
}

function unattributedError({ cause }: Death, stderrTail: string): InputError {
  if (cause === 'memory') {
    return new InputError(
      'A trial ran out of memory, and no single plugin is to blame. Raise --memory-limit, or use a smaller market.',
    );
  }
  return new InputError(
    `A child process ${cause === 'time' ? 'hung' : 'died'} twice in one trial, and no single plugin is to blame. ` +
      `If the machine is short of memory, use fewer --workers; --workers 0 shows more.\n${stderrTail.replace(/^\s+at .*\n?/gm, '')}`.trim(),
  );
}

/**
 * Finds which plugin caused a child's death. Whoever held the turn may only have been the last to ask for memory,
 * so the trial is played again with built-in stand-ins: for all files, and then for all but one.
 *
 * @param replay - Plays the trial in a child, and gives its death if it dies.
 */
export async function blame(
  assignment: Assignment,
  death: Death,
  stderrTail: string,
  replay: (assignment: Assignment) => Promise<Death | undefined>,
): Promise<Error> {
  const { job, limits } = assignment;
  if (!limits) return unattributedError(death, stderrTail);
  if (!job.kind) return charge(job.entries[0], death, assignment);

  const files = job.entries.filter(isFromFile);
  const keeping = (kept: readonly Entry[], memoryLimit: number): Promise<Death | undefined> => {
    const entries = job.entries.map((entry) =>
      files.includes(entry) && !kept.includes(entry)
        ? { ...entry, choice: STAND_IN[entry.role] ?? entry.choice }
        : entry,
    );
    return replay({ ...assignment, job: { ...job, entries }, limits: { ...limits, memoryLimit } });
  };
  // If the market alone takes half the limit, a well-behaved plugin could push it over.
  const alone = await keeping([], Math.ceil(limits.memoryLimit / 2));
  // A scenario is the market, and has no stand-in.
  const scenario = files.find(({ role }) => role === 'scenario');
  if (alone && scenario && (alone.cause === 'crash' || job.entries[alone.holder] === scenario))
    return charge(scenario, alone, assignment);
  if (alone) return unattributedError(death, stderrTail);

  const mechanisms = files.filter(({ role }) => role === 'mechanism');
  const agents = files.filter(({ role }) => role === 'agent');
  const holder = job.entries[death.holder];
  const likeliestFirst = agents.toSorted((a, b) => Number(b === holder) - Number(a === holder));
  for (const suspect of [...mechanisms, ...likeliestFirst]) {
    // Agents play under the real mechanisms, which have been cleared by then.
    const kept = suspect.role === 'agent' ? [suspect, ...mechanisms] : [suspect];
    const again = kept.length === files.length ? death : await keeping(kept, limits.memoryLimit);
    if (!again) continue;
    // V8 gives up on one huge array before the watchdog can ask for the line. Under a lower limit, it can.
    const isUnplaced = again.cause === 'memory' && again.holder === UNKNOWN;
    const sooner = isUnplaced
      ? await keeping(kept, Math.min(limits.memoryLimit, LOCATING_MEGABYTES))
      : undefined;
    return charge(suspect, sooner?.cause === 'memory' ? sooner : again, assignment);
  }
  return unattributedError(death, stderrTail);
}
