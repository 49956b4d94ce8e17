import type { AgentChoice, MechanismChoice } from '../plugins/choice.js';
import { expandFolders } from '../../node/loader/folders.js';
import type { PluginHandle, TrialRunner } from './trial.js';

export async function describeMechanisms(
  runner: TrialRunner,
  choices: readonly MechanismChoice[],
): Promise<PluginHandle<MechanismChoice>[]> {
  const handles = [];
  for (const choice of choices) handles.push(await runner.describeMechanism(choice));
  return handles;
}

export async function describeAgents(
  runner: TrialRunner,
  choices: readonly AgentChoice[],
): Promise<PluginHandle<AgentChoice>[]> {
  const handles = [];
  for (const choice of expandFolders(choices)) handles.push(await runner.describeAgent(choice));
  return handles;
}
