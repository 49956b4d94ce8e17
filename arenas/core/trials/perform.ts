import { z } from 'zod';
import { PluginError, type Configured } from '../../../engine/index.js';
import { unnumbered, watchAmbient } from '../../../engine/internal.js';
import type { Agent, Mechanism, Scenario } from '../../../sdk/index.js';
import { guardBuiltIns } from '../plugins/built-ins.js';
import type { AgentChoice, MechanismChoice, ScenarioChoice } from '../plugins/choice.js';
import {
  fileOf,
  loadAgent,
  loadMechanism,
  pluginConfig,
  pluginTraits,
  loadScenario,
} from '../plugins/load.js';
import type { PluginSource } from '../plugins/source.js';
import { parseSpec } from '../plugins/spec.js';
import { asJson, isFromFile, type Chunk, type Description, type Entry, type Job, type Range } from './job.js';
import type { WithFreshPlugins, PlaySelection, TrialKind, TrialPlugins } from './trial.js';

type Loaded = Configured<Agent | Mechanism | Scenario>;

function load(
  { role, choice, label }: Entry,
  files: PluginSource,
  play: PlaySelection['seed'] = [],
): Promise<Loaded> {
  const params = typeof choice === 'string' ? parseSpec(choice).settings : {};
  const loading = { files, label, seed: [unnumbered(label, [{ label, params }]), ...play] };
  if (role === 'scenario') return loadScenario(choice as ScenarioChoice, loading);
  return role === 'agent'
    ? loadAgent(choice as AgentChoice, loading)
    : loadMechanism(choice as MechanismChoice, loading);
}

/**
 * Does work with these plugins, and then removes the globals that their files have added.
 *
 * @param work - Is given the function that removes them sooner.
 */
async function leavingNoGlobals<Result>(
  entries: readonly Entry[],
  files: PluginSource,
  work: (removeGlobals: () => void) => Promise<Result>,
): Promise<Result> {
  const paths = entries.flatMap(({ choice }) => fileOf(choice) ?? []);
  const stopWatching = watchAmbient();
  let removeGlobals = (): void => undefined;
  try {
    // The packages that they import load only once, so theirs must stay.
    for (const path of paths) await files.prepared(path);
    if (paths.length > 0) {
      const before = new Set(Reflect.ownKeys(globalThis));
      const restoreBuiltIns = guardBuiltIns();
      removeGlobals = () => {
        restoreBuiltIns();
        for (const key of Reflect.ownKeys(globalThis))
          if (!before.has(key) && !files.lastingGlobals.has(key)) Reflect.deleteProperty(globalThis, key);
      };
    }
    return await work(removeGlobals);
  } finally {
    removeGlobals();
    stopWatching();
  }
}

/** Loads a plugin in this process. */
export async function describe(entry: Entry, files: PluginSource): Promise<Description> {
  const loaded = await leavingNoGlobals([entry], files, () => load(entry, files));
  const schema = loaded.plugin.params ?? z.object({});
  const traits = pluginTraits(loaded);
  const file = fileOf(entry.choice);
  const found = file === null ? undefined : (await files.prepared(file)).loaded();
  try {
    const paramsSchema = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
    return asJson({ config: pluginConfig(loaded, entry.choice), paramsSchema, traits, loaded: found });
  } catch (cause) {
    const problem = `its parameters cannot be written as JSON: ${String(cause)}`;
    throw new PluginError({ role: entry.role, label: entry.label }, problem, { cause });
  }
}

const unchanging = new WeakMap<Entry, Loaded>();

/** Files run afresh for each entry, so that their variables carry nothing over. */
async function pluginsFor(
  entries: readonly Entry[],
  files: PluginSource,
  play?: PlaySelection['seed'],
): Promise<TrialPlugins> {
  const byRole = { agent: [] as Loaded[], mechanism: [] as Loaded[], scenario: [] as Loaded[] };
  for (const entry of entries) {
    let loaded = unchanging.get(entry);
    if (!loaded) {
      loaded = { ...(await load(entry, files, play)), label: entry.label };
      if (!isFromFile(entry)) unchanging.set(entry, loaded);
    }
    byRole[entry.role].push(loaded);
  }
  return { agents: byRole.agent, mechanisms: byRole.mechanism, scenario: byRole.scenario[0] } as TrialPlugins;
}

/** Runs trials in this process. `afterEach` is called before any promise of the trial's plugins can run. */
export async function perform(
  kind: TrialKind<unknown, unknown>,
  job: Job,
  { from, to }: Range,
  files: PluginSource,
  afterEach?: () => Promise<void>,
): Promise<Chunk> {
  const [agents, mechanisms] = ['agent', 'mechanism'].map((role) =>
    job.entries.filter((entry) => entry.role === role),
  );
  async function play(index: number, removeGlobals: () => void): Promise<unknown> {
    const withFresh: WithFreshPlugins = async (selection, work) => {
      removeGlobals();
      const entries = [...selection.agents.map((at) => agents[at]), mechanisms[selection.mechanism]];
      const loaded = await pluginsFor(entries, files, selection.seed);
      try {
        return work({ agents: loaded.agents, mechanism: loaded.mechanisms[0] });
      } finally {
        removeGlobals();
        if (entries.some(isFromFile)) await afterEach?.();
      }
    };
    try {
      const result = kind.run(job.setup, index, await pluginsFor(job.entries, files), withFresh);
      return asJson(result instanceof Promise ? await result : result);
    } finally {
      await afterEach?.();
    }
  }
  const started = performance.now();
  const results: unknown[] = [];
  let error: Error | undefined;
  try {
    for (let index = from; index < to; index++) {
      results.push(await leavingNoGlobals(job.entries, files, (removeGlobals) => play(index, removeGlobals)));
    }
  } catch (thrown) {
    error = thrown instanceof Error ? thrown : new Error(String(thrown));
  }
  return { results, error, milliseconds: performance.now() - started };
}
