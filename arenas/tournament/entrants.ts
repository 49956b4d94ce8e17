import { InputError, PluginError } from '../../engine/index.js';
import { compareIds, userFrames } from '../../engine/internal.js';
import type { Host } from '../core/host.js';
import type { AgentChoice } from '../core/plugins/choice.js';
import { isPath, parseSpec } from '../core/plugins/spec.js';
import type { PluginHandle } from '../core/trials/trial.js';

/** An agent that broke. The others are ranked as if it had never entered. */
export interface Disqualification {
  /** Its label, or its file if it broke before it had one. */
  readonly agent: string;
  /** The file that it came from. */
  readonly file: string | null;
  /** The mechanism under which it broke, or `null` if it would not load. */
  readonly mechanism: string | null;
  /** What went wrong. */
  readonly problem: string;
  /** The lines of the stack trace that lie in its own files. */
  readonly trace: readonly string[];
}

export type Entrant = PluginHandle<AgentChoice>;

export function disqualification(
  who: Pick<Disqualification, 'agent' | 'file' | 'mechanism'>,
  error: InputError | PluginError,
): Disqualification {
  const problem = error instanceof PluginError ? error.problem : error.message;
  return { ...who, problem, trace: userFrames(error) };
}

/** Loads the entrants. A bad file in a folder is disqualified; a bad file that was named is an input error. */
export async function admitEntrants(
  { trials, plugins }: Host,
  choices: readonly AgentChoice[],
): Promise<{ entrants: Entrant[]; unloadable: Disqualification[] }> {
  const entrants: Entrant[] = [];
  const unloadable: Disqualification[] = [];
  for (const given of choices) {
    for (const choice of plugins.expandFolders([given])) {
      try {
        entrants.push(await trials.describeAgent(choice));
      } catch (error) {
        const broke = error instanceof PluginError || (error instanceof InputError && choice !== given);
        if (!broke || typeof choice !== 'string') throw error;
        const { source } = parseSpec(choice);
        const file = isPath(source) ? source : null;
        unloadable.push(disqualification({ agent: choice, file, mechanism: null }, error));
      }
    }
  }
  return { entrants, unloadable: unloadable.sort((a, b) => compareIds(a.agent, b.agent)) };
}
