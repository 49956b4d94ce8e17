import { InputError, matchingRules, mechanisms, priceRules } from '../../engine/index.js';
import type { Host } from '../core/host.js';
import type { AgentChoice, MechanismChoice, Choice, ScenarioChoice } from '../core/plugins/choice.js';
import { suggestName, builtInPlugins } from '../core/plugins/find.js';
import type { PluginSource } from '../core/plugins/source.js';
import { isPath, parseSpec } from '../core/plugins/spec.js';
import type { Batch, TrialRunner, PluginHandle } from '../core/trials/trial.js';

/** The plugins of a batch: one agent, one mechanism or one scenario. */
export type Loaded = Pick<Batch<unknown, unknown>, 'agents' | 'mechanisms' | 'scenario'>;

export const handleOf = ({ agents, mechanisms, scenario }: Loaded): PluginHandle<Choice> =>
  scenario ?? agents[0] ?? mechanisms[0];

export async function asScenario(runner: TrialRunner, choice: ScenarioChoice): Promise<Loaded> {
  return { agents: [], mechanisms: [], scenario: await runner.describeScenario(choice) };
}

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

function kindOfBuiltIn(name: string, files: PluginSource): string {
  const found = [...builtInPlugins, ...Object.values(matchingRules)];
  const kind = found.find((plugin) => plugin.name === name)?.kind;
  if (kind) return kind;
  throw new InputError(
    `There is no plugin "${name}". ${suggestName(name, [...new Set(found.map((plugin) => plugin.name))], files)}`,
  );
}

function asKind(runner: TrialRunner, choice: Choice, kind: string): Promise<Loaded> {
  if (kind === 'scenario') return asScenario(runner, choice as ScenarioChoice);
  return kind === 'agent'
    ? asAgent(runner, choice as AgentChoice)
    : asMechanism(runner, choice as MechanismChoice);
}

/** Loads a plugin of any kind. A file's kind is found by asking for an agent, since its code must not run here. */
export async function asAnyKind({ trials: runner, plugins }: Host, choice: Choice): Promise<Loaded> {
  if (typeof choice !== 'string')
    return asKind(runner, choice, ('plugin' in choice ? choice.plugin : choice).kind);
  const { source } = parseSpec(choice);
  if (!isPath(source)) return asKind(runner, choice, kindOfBuiltIn(source, plugins));
  try {
    return await asAgent(runner, choice);
  } catch (error) {
    const kind =
      error instanceof InputError && / is an? ([a-z ]+), where an agent is wanted/.exec(error.message)?.[1];
    if (!kind) throw error;
    return asKind(runner, choice, kind);
  }
}
