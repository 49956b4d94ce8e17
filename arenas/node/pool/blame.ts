import { InputError, PluginError } from '../../../engine/index.js';
import { RemoteCause } from '../loader/user-frames.js';
import type { Limits } from '../../core/trials/execution.js';
import { isFromFile, type PluginHandle } from '../../core/plugins/handle.js';
import type { CompiledJob } from './child.js';
import { UNKNOWN, type Death } from './vitals.js';

const STAND_IN: Partial<Record<PluginHandle['role'], string>> = {
  agent: 'truthful',
  mechanism: 'chain-mcafee',
};
const LOCATING_MEGABYTES = 128;

function problemOf({ cause }: Death, { timeLimit, memoryLimit }: Limits): string {
  return {
    time: `it passed the time limit of ${timeLimit} s without returning. Look for an endless loop, or raise --time-limit.`,
    memory: `it ran out of memory (the limit is ${memoryLimit} MB). Look for something that keeps growing, or raise --memory-limit.`,
    crash: 'it ended or crashed the process that ran it.',
  }[cause];
}

/** The error for a child's death that this plugin caused. */
export function charge(handle: PluginHandle, death: Death, job: CompiledJob): PluginError {
  const problem = (job.kind ? '' : 'as its file loaded, ') + problemOf(death, job.limits!);
  const frames = job.plugins[death.holder] === handle ? death.frames : [];
  return new PluginError({ role: handle.role, label: handle.config.label }, problem, {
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
  job: CompiledJob,
  death: Death,
  stderrTail: string,
  replay: (job: CompiledJob) => Promise<Death | undefined>,
): Promise<Error> {
  const { limits } = job;
  if (!limits) return unattributedError(death, stderrTail);
  if (!job.kind) return charge(job.plugins[0], death, job);

  const files = job.plugins.filter(isFromFile);
  const keeping = (kept: readonly PluginHandle[], memoryLimit: number): Promise<Death | undefined> => {
    const plugins = job.plugins.map((handle) =>
      files.includes(handle) && !kept.includes(handle)
        ? { ...handle, choice: STAND_IN[handle.role] ?? handle.choice }
        : handle,
    );
    return replay({ ...job, plugins, limits: { ...limits, memoryLimit } });
  };
  // If the market alone takes half the limit, a well-behaved plugin could push it over.
  const alone = await keeping([], Math.ceil(limits.memoryLimit / 2));
  // A scenario is the market, and has no stand-in.
  const scenario = files.find(({ role }) => role === 'scenario');
  if (alone && scenario && (alone.cause === 'crash' || job.plugins[alone.holder] === scenario))
    return charge(scenario, alone, job);
  if (alone) return unattributedError(death, stderrTail);

  const mechanisms = files.filter(({ role }) => role === 'mechanism');
  const agents = files.filter(({ role }) => role === 'agent');
  const holder = job.plugins[death.holder];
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
    return charge(suspect, sooner?.cause === 'memory' ? sooner : again, job);
  }
  return unattributedError(death, stderrTail);
}
