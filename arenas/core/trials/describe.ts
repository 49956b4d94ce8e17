import type { Host } from '../host.js';
import type { AgentChoice, MechanismChoice } from '../plugins/choice.js';
import type { PluginHandle } from './trial.js';

export async function describeMechanisms(
  { trials }: Host,
  choices: readonly MechanismChoice[],
): Promise<PluginHandle<MechanismChoice>[]> {
  const handles = [];
  for (const choice of choices) handles.push(await trials.describeMechanism(choice));
  return handles;
}

export async function describeAgents(
  { trials, plugins }: Host,
  choices: readonly AgentChoice[],
): Promise<PluginHandle<AgentChoice>[]> {
  const handles = [];
  for (const choice of plugins.expandFolders(choices)) handles.push(await trials.describeAgent(choice));
  return handles;
}
