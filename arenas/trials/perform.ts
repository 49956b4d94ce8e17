import { z } from 'zod';
import type { Configured } from '../../engine/configure.js';
import { PluginError } from '../../engine/errors.js';
import type { Agent, Mechanism } from '../../sdk/index.js';
import type { AgentChoice, MechanismChoice } from '../plugins/choice.js';
import { guardExit } from '../plugins/exit-guard.js';
import { fileOf, loadAgent, loadMechanism, pluginConfig } from '../plugins/load.js';
import type { PluginFiles } from '../plugins/plugin-files.js';
import { asJson, isFromFile, type Chunk, type Description, type Entry, type Job, type Range } from './job.js';
import type { TrialKind, TrialPlugins } from './trial.js';

type Loaded = Configured<Agent | Mechanism>;

function load({ role, choice, label }: Entry, files: PluginFiles): Promise<Loaded> {
  return role === 'agent'
    ? loadAgent(choice as AgentChoice, { files, label })
    : loadMechanism(choice as MechanismChoice, { files, label });
}

/** Does work with these plugins, and then removes the globals that their files have added. */
async function leavingNoGlobals<Result>(
  entries: readonly Entry[],
  files: PluginFiles,
  work: () => Promise<Result>,
): Promise<Result> {
  const paths = entries.flatMap(({ choice }) => fileOf(choice) ?? []);
  if (paths.length === 0) return work();
  // The packages that they import load only once, so theirs must stay.
  for (const path of paths) await files.prepared(path);
  const before = new Set(Object.keys(globalThis));
  try {
    return await work();
  } finally {
    for (const name of Object.keys(globalThis))
      if (!before.has(name)) Reflect.deleteProperty(globalThis, name);
  }
}

/** Loads a plugin in this process. */
export async function describe(entry: Entry, files: PluginFiles): Promise<Description> {
  const loaded = await leavingNoGlobals([entry], files, () => load(entry, files));
  const schema = loaded.plugin.params ?? z.object({});
  try {
    const paramsSchema = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
    return asJson({ config: pluginConfig(loaded, entry.choice), paramsSchema });
  } catch (cause) {
    const problem = `its parameters cannot be written as JSON: ${String(cause)}`;
    throw new PluginError({ role: entry.role, label: entry.label }, problem, { cause });
  }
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

/** Runs trials in this process. `afterEach` is called before any promise of the trial's plugins can run. */
export async function perform(
  kind: TrialKind<unknown, unknown>,
  job: Job,
  { from, to }: Range,
  files: PluginFiles,
  afterEach?: () => Promise<void>,
): Promise<Chunk> {
  guardExit();
  async function play(index: number): Promise<unknown> {
    try {
      return asJson(kind.run(job.setup, index, await pluginsFor(job, files)));
    } finally {
      await afterEach?.();
    }
  }
  const started = performance.now();
  const results: unknown[] = [];
  let error: Error | undefined;
  try {
    for (let index = from; index < to; index++) {
      results.push(await leavingNoGlobals(job.entries, files, () => play(index)));
    }
  } catch (thrown) {
    error = thrown instanceof Error ? thrown : new Error(String(thrown));
  }
  return { results, error, milliseconds: performance.now() - started };
}
