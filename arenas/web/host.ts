import { InputError } from '../../engine/index.js';
import { platform, validate } from '../../engine/internal.js';
import type { Files, Host } from '../core/host.js';
import type { Arena } from '../arena.js';
import type { MarketOptions } from '../core/markets/options.js';
import type { OutputOptions, ResultHeader } from '../core/output.js';
import type { PluginSource } from '../core/plugins/source.js';
import { unshownOptions } from '../core/provenance.js';
import type { ExecutionOptions } from '../core/trials/execution.js';
import { inProcess } from '../core/trials/perform.js';
import { runBatch } from '../core/trials/run-batch.js';
import type { TrialRunner } from '../core/trials/trial.js';
import { unloadedHandle, type PluginHandle } from '../core/plugins/handle.js';
import { VERSION } from '../core/version.js';
import { watchDeferrals } from './deferrals.js';

const NODE_ONLY = ['out', 'workers', 'queue', 'memoryLimit', 'cache'] as const;

const noFile =
  (instead: string) =>
  (path: string): never => {
    throw new InputError(`${path} is a file, and a browser has none. ${instead}`);
  };

const noPlugins: PluginSource = {
  exists: () => false,
  expandFolders: (choices) => [...choices],
  prepared: noFile('Import the plugin, and give the object itself.'),
  lastingGlobals: new Set(),
};

const files: Files = {
  readTraders: noFile('Give the traders as an array.'),
  rawFile: ({ file }) => noFile('Import it under Node.')(file),
  read: () => undefined,
  create: noFile('Leave it out.'),
  remove: () => undefined,
  checkDistinct: () => undefined,
};

/** Lets the page draw. A timer would do, but in a hidden tab it waits a second. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(null);
  });
}

function runnerFor({ onProgress }: ExecutionOptions, plugins: PluginSource): TrialRunner {
  const executor = inProcess(plugins, pause);
  return {
    describe: (role, choice) =>
      executor.describe(unloadedHandle(role, choice)) as Promise<PluginHandle<typeof choice>>,
    begin: () => undefined,
    run: (batch, fold) => runBatch(batch, fold, { executor, onProgress }),
  };
}

export function hostFor(options: ExecutionOptions & MarketOptions, source = noPlugins): Host {
  platform.watchDeferrals ??= watchDeferrals;
  const plugins = { ...source, waiting: { timeLimit: options.timeLimit } };
  return {
    plugins,
    files,
    trials: runnerFor(options, plugins),
    header: (command, notices = [], unshown = []) => ({
      format: 1,
      command,
      notices,
      provenance: { version: VERSION, build: null, files: {}, ...unshownOptions(options, unshown) },
    }),
  };
}

/** Runs an arena in this thread, with no files. */
export async function inBrowser<
  Options extends OutputOptions & ExecutionOptions,
  Result extends ResultHeader<string>,
>(arena: Arena<Options, Result>, given: unknown): Promise<Result> {
  const options = validate(arena.schema, given);
  const refused = NODE_ONLY.find((name) => options[name]);
  if (refused) throw new InputError(`${refused} needs Node. In a browser, leave it out.`);
  const { result } = await arena.play(hostFor(options), options);
  return result;
}
