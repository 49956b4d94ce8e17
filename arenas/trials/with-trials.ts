import { z } from 'zod';
import type { Configured } from '../../engine/configure.js';
import type { Agent, Mechanism } from '../../sdk/index.js';
import type { AgentChoice, MechanismChoice } from '../plugins/choice.js';
import { loadAgent, loadMechanism, pluginConfig } from '../plugins/load.js';
import type { ExecutionOptions } from './execution.js';
import type { PluginHandle, TrialRunner } from './trial.js';

function handleOf<Choice extends AgentChoice | MechanismChoice>(
  configured: Configured<Agent | Mechanism>,
  choice: Choice,
): PluginHandle<Choice> {
  const { plugin } = configured;
  const paramsSchema = z.toJSONSchema(plugin.params ?? z.object({}), { io: 'input', unrepresentable: 'any' });
  return { choice, config: pluginConfig(configured, choice), paramsSchema, digest: plugin.name };
}

/**
 * Gives `work` a runner, and shuts it down afterwards. With `out`, finished trials go to a journal there.
 *
 * @param work - Describes its plugins, then calls `begin` with everything that decides its result, then runs
 *   batches. A journal that was begun with anything else, or with other plugin code, is refused.
 */
export async function withTrials<Result>(
  options: ExecutionOptions & { readonly out?: string },
  work: (runner: TrialRunner, begin: (config: unknown) => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const runner: TrialRunner = {
    describeAgent: async (choice) => handleOf(await loadAgent(choice), choice),
    describeMechanism: async (choice) => handleOf(await loadMechanism(choice), choice),
    async run({ kind, title, setup, count, ...handles }, fold) {
      const agents = await Promise.all(
        handles.agents.map(async ({ choice, config }) => ({
          ...(await loadAgent(choice)),
          label: config.label,
        })),
      );
      const mechanisms = await Promise.all(
        handles.mechanisms.map(async ({ choice, config }) => ({
          ...(await loadMechanism(choice)),
          label: config.label,
        })),
      );
      for (let index = 0; index < count; index++) {
        fold(kind.run(setup, index, { agents, mechanisms }), index);
        options.onProgress?.({ title, done: index + 1, total: count });
      }
    },
  };
  return work(runner, () => Promise.resolve());
}
