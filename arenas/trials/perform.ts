import { z } from 'zod';
import type { Configured } from '../../engine/configure.js';
import type { Agent, Mechanism } from '../../sdk/index.js';
import type { AgentChoice, MechanismChoice } from '../plugins/choice.js';
import { guardExit } from '../plugins/exit-guard.js';
import { loadAgent, loadMechanism, pluginConfig } from '../plugins/load.js';
import type { PluginFiles } from '../plugins/plugin-files.js';
import { asJson, isFromFile, type Chunk, type Description, type Entry, type Job, type Range } from './job.js';
import type { TrialKind, TrialPlugins } from './trial.js';

type Loaded = Configured<Agent | Mechanism>;

function load({ role, choice, label }: Entry, files: PluginFiles): Promise<Loaded> {
  return role === 'agent'
    ? loadAgent(choice as AgentChoice, { files, label })
    : loadMechanism(choice as MechanismChoice, { files, label });
}

/** Loads a plugin in this process. */
export async function describe(entry: Entry, files: PluginFiles): Promise<Description> {
  const loaded = await load(entry, files);
  const schema = loaded.plugin.params ?? z.object({});
  const paramsSchema = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return asJson({ config: pluginConfig(loaded, entry.choice), paramsSchema });
}

const unchanging = new WeakMap<Entry, Loaded>();

/** Files run afresh for each entry of each trial, so that their variables carry nothing over. */
async function pluginsFor({ entries }: Job, files: PluginFiles): Promise<TrialPlugins> {
  const byRole = { agent: [] as Loaded[], mechanism: [] as Loaded[] };
  for (const entry of entries) {
    let loaded = unchanging.get(entry);
    if (!loaded) {
      loaded = { ...(await load(entry, files)), label: entry.label };
      if (!isFromFile(entry)) unchanging.set(entry, loaded);
    }
    byRole[entry.role].push(loaded);
  }
  return { agents: byRole.agent, mechanisms: byRole.mechanism } as TrialPlugins;
}

/** Runs trials in this process. */
export async function perform(
  kind: TrialKind<unknown, unknown>,
  job: Job,
  { from, to }: Range,
  files: PluginFiles,
  afterEach?: () => Promise<void>,
): Promise<Chunk> {
  guardExit();
  const started = performance.now();
  const results: unknown[] = [];
  let error: Error | undefined;
  try {
    for (let index = from; index < to; index++) {
      results.push(asJson(kind.run(job.setup, index, await pluginsFor(job, files))));
      await afterEach?.();
    }
  } catch (thrown) {
    error = thrown instanceof Error ? thrown : new Error(String(thrown));
  }
  return { results, error, milliseconds: performance.now() - started };
}
