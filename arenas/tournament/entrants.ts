import { InputError, PluginError } from '../../engine/index.js';
import { compareIds, userFrames } from '../../engine/internal.js';
import type { Host } from '../core/host.js';
import type { AgentChoice } from '../core/plugins/choice.js';
import { isPath, parseSpec } from '../core/plugins/spec.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import { inLabelOrder } from '../core/plugins/label-order.js';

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

/** An agent in a tournament. Its label is numbered among those that are left, as if no other had entered. */
export interface Entrant extends PluginHandle<AgentChoice> {
  /** Its label among all that entered, as the result's config has it. */
  readonly id: string;
}

/** Gives each its id, and leaves its label unnumbered. */
export function withIds(agents: readonly PluginHandle<AgentChoice>[]): Entrant[] {
  return inLabelOrder(agents.map((agent) => ({ agent, config: agent.config }))).map(({ agent, config }) => ({
    ...agent,
    id: config.label,
  }));
}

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
): Promise<{ entrants: PluginHandle<AgentChoice>[]; unloadable: Disqualification[] }> {
  const entrants: PluginHandle<AgentChoice>[] = [];
  const unloadable: Disqualification[] = [];
  for (const given of choices) {
    for (const choice of plugins.expandFolders([given])) {
      try {
        entrants.push(await trials.describe('agent', choice));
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
