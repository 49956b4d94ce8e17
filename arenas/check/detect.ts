import { InputError } from '../../engine/errors.js';
import { matchingRules, mechanisms, priceRules } from '../../engine/mechanisms/index.js';
import type { Host } from '../common/host.js';
import type { AgentChoice, MechanismChoice } from '../common/plugins/choice.js';
import { mendName } from '../common/plugins/find.js';
import { builtInAgents } from '../common/plugins/load.js';
import type { PluginSource } from '../common/plugins/source.js';
import { isPath, parseSpec } from '../common/plugins/spec.js';
import type { Batch, TrialRunner } from '../common/trials/trial.js';

/** The plugins of a batch: one agent, or one mechanism. */
export type Loaded = Pick<Batch<unknown, unknown>, 'agents' | 'mechanisms'>;

export async function asAgent(runner: TrialRunner, choice: AgentChoice): Promise<Loaded> {
  return { agents: [await runner.describeAgent(choice)], mechanisms: [] };
}

/** A built-in rule's name stands for a mechanism that wraps it. */
function wrapperOf(text: string): string {
  const { source, settings } = parseSpec(text);
  if (Object.hasOwn(mechanisms, source)) return text;
  if (Object.hasOwn(mechanisms, `chain-${source}`)) return `chain-${text.trim()}`;
  if (!Object.hasOwn(priceRules, source)) return text;
  const pairs = Object.entries({ ...settings, rule: source }).map((pair) => pair.join('='));
  return `posted-queue:${pairs.join(',')}`;
}

export async function asMechanism(runner: TrialRunner, given: MechanismChoice): Promise<Loaded> {
  const choice = typeof given === 'string' ? wrapperOf(given) : given;
  return { agents: [], mechanisms: [await runner.describeMechanism(choice)] };
}

function isBuiltInAgent(name: string, files: PluginSource): boolean {
  const agents = builtInAgents.map((agent) => agent.name);
  const names = new Set([...agents, ...Object.keys({ ...mechanisms, ...matchingRules, ...priceRules })]);
  if (names.has(name)) return agents.includes(name);
  throw new InputError(`There is no plugin "${name}". ${mendName(name, [...names], files)}`);
}

/** Loads a plugin of any kind. A file's kind is found by asking for an agent, since its code must not run here. */
export async function asAnyKind(
  { trials: runner, plugins }: Host,
  choice: AgentChoice | MechanismChoice,
): Promise<Loaded> {
  if (typeof choice !== 'string') {
    const { kind } = 'plugin' in choice ? choice.plugin : choice;
    return kind === 'agent'
      ? asAgent(runner, choice as AgentChoice)
      : asMechanism(runner, choice as MechanismChoice);
  }
  const { source } = parseSpec(choice);
  if (!isPath(source))
    return isBuiltInAgent(source, plugins) ? asAgent(runner, choice) : asMechanism(runner, choice);
  try {
    return await asAgent(runner, choice);
  } catch (error) {
    if (!(error instanceof InputError && error.message.includes('where an agent is wanted'))) throw error;
    return asMechanism(runner, choice);
  }
}
