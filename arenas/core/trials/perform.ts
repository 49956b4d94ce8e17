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
import { asJson, type Chunk, type Job, type Range, type Executor } from './job.js';
import { isFromFile, type PluginHandle } from '../plugins/handle.js';
import type { WithFreshPlugins, PlaySelection, TrialKind, TrialPlugins } from './trial.js';

type Loaded = Configured<Agent | Mechanism | Scenario>;

function load(
  { role, choice, config: { label } }: PluginHandle,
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
  handles: readonly PluginHandle[],
  files: PluginSource,
  work: (removeGlobals: () => void) => Promise<Result>,
): Promise<Result> {
  const paths = handles.flatMap(({ choice }) => fileOf(choice) ?? []);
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

/** Loads a plugin in this process, and fills in its handle. */
export async function describe(handle: PluginHandle, files: PluginSource): Promise<PluginHandle> {
  const { role, choice, config } = handle;
  const loaded = await leavingNoGlobals([handle], files, () => load(handle, files));
  const schema = loaded.plugin.params ?? z.object({});
  const traits = pluginTraits(loaded);
  const found = config.file === null ? undefined : (await files.prepared(config.file)).loaded();
  try {
    const paramsSchema = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
    const described = asJson({ config: pluginConfig(loaded, choice), paramsSchema, traits, loaded: found });
    return { role, choice, ...described, digest: loaded.plugin.name };
  } catch (cause) {
    const problem = `its parameters cannot be written as JSON: ${String(cause)}`;
    throw new PluginError({ role, label: config.label }, problem, { cause });
  }
}

/** Built-ins and plugin objects are configured once. */
const unchanging = new WeakMap<PluginHandle, Loaded>();

/** A file runs from the top for each handle, so that their variables carry nothing over. */
async function pluginsFor(
  handles: readonly PluginHandle[],
  files: PluginSource,
  play?: PlaySelection['seed'],
): Promise<TrialPlugins> {
  const byRole = { agent: [] as Loaded[], mechanism: [] as Loaded[], scenario: [] as Loaded[] };
  for (const handle of handles) {
    let loaded = unchanging.get(handle);
    if (!loaded) {
      loaded = { ...(await load(handle, files, play)), label: handle.config.label };
      if (!isFromFile(handle)) unchanging.set(handle, loaded);
    }
    byRole[handle.role].push(loaded);
  }
  return { agents: byRole.agent, mechanisms: byRole.mechanism, scenario: byRole.scenario[0] } as TrialPlugins;
}

/** Runs trials in this process. `afterEach` is called before any promise that the trial's plugins leave behind can run. */
export async function perform(
  kind: TrialKind<unknown, unknown>,
  job: Job,
  { from, to }: Range,
  files: PluginSource,
  afterEach?: () => Promise<void>,
): Promise<Chunk> {
  const [agents, mechanisms] = ['agent', 'mechanism'].map((role) =>
    job.plugins.filter((handle) => handle.role === role),
  );
  async function play(index: number, removeGlobals: () => void): Promise<unknown> {
    const withFresh: WithFreshPlugins = async (selection, work) => {
      removeGlobals();
      const handles = [...selection.agents.map((at) => agents[at]), mechanisms[selection.mechanism]];
      const loaded = await pluginsFor(handles, files, selection.seed);
      try {
        const result = work({ agents: loaded.agents, mechanism: loaded.mechanisms[0] });
        return result instanceof Promise ? await result : result;
      } finally {
        removeGlobals();
        if (handles.some(isFromFile)) await afterEach?.();
      }
    };
    try {
      const result = kind.run(job.setup, index, await pluginsFor(job.plugins, files), withFresh);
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
      results.push(await leavingNoGlobals(job.plugins, files, (removeGlobals) => play(index, removeGlobals)));
    }
  } catch (thrown) {
    error = thrown instanceof Error ? thrown : new Error(String(thrown));
  }
  return { results, error, milliseconds: performance.now() - started };
}

/**
 * Runs trials in this process, with no limit on time or memory.
 *
 * @param pause - Gives the caller's timers and event handlers their turn, between ranges.
 */
export function inProcess(files: PluginSource, pause: () => Promise<void>): Executor {
  return {
    concurrency: 1,
    chunkMilliseconds: 50,
    describe: (handle) => describe(handle, files),
    async run(job, range, signal, kind) {
      await pause();
      signal.throwIfAborted();
      return perform(kind, job, range, files);
    },
    close: () => Promise.resolve(),
  };
}
