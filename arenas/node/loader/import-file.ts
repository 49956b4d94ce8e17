import { dirname, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PluginError } from '../../../engine/index.js';
import { giveTurn, stopAfterPlay } from '../../../engine/internal.js';
import { BadPluginFile } from '../../core/plugins/find.js';
import type { Exports, PluginFile } from '../../core/plugins/source.js';
import type { Bundle } from './bundle.js';
import { Evaluation, type EvaluationHooks } from './evaluation.js';
import { guardExit } from './exit-guard.js';
import { asBadFile } from './load-error.js';
import { importPackage, isProvided } from './packages.js';
import { ModuleGraph } from './module-graph.js';
import { shareRxjs } from './share-rxjs.js';

/** Timers that fire only while the file loads, or in the play that sets them. Later they could only disturb some other market. */
function loadTimers(): { timers: EvaluationHooks['timers']; stop: () => void } {
  let pending: (() => void)[] | undefined = [];
  const tracked = <Handle>(start: (...args: never[]) => Handle, clear: (handle: Handle) => void): unknown =>
    new Proxy(start, {
      apply(_, __, args: never[]) {
        const handle = start(...args);
        if (pending) pending.push(() => clear(handle));
        else stopAfterPlay(() => clear(handle));
        return handle;
      },
    });
  return {
    timers: {
      setTimeout: tracked<NodeJS.Timeout>(setTimeout, clearTimeout),
      setInterval: tracked<NodeJS.Timeout>(setInterval, clearInterval),
      setImmediate: tracked<NodeJS.Immediate>(setImmediate, clearImmediate),
    },
    stop() {
      for (const clear of pending ?? []) clear();
      pending = undefined;
    },
  };
}

/** Rejects if the load waits on a promise that nothing can settle, where Node would exit silently. */
async function rejectIfStuck(loading: Promise<Exports>): Promise<Exports> {
  let giveUp = (): void => undefined;
  const stuck = new Promise<never>((_, reject) => {
    giveUp = () => reject(new Error('it waited for a promise that never settles.'));
  });
  process.once('beforeExit', giveUp);
  try {
    return await Promise.race([loading, stuck]);
  } finally {
    process.off('beforeExit', giveUp);
  }
}

/** Makes a bundle ready to run, and loads the packages that it imports. `file` is its name for messages. */
export async function preparePluginFile(bundle: Bundle, file: string): Promise<PluginFile> {
  shareRxjs();
  const { path, modules } = bundle;
  const program = new ModuleGraph(bundle);
  const named = Object.values(modules).flatMap(({ imports, calls }) => [...imports, ...calls]);
  const provided = named.flatMap(({ target }) => (target && isProvided(target.id) ? target.id : []));
  for (const id of new Set([...provided, ...program.packagesBelow(path)])) {
    await importPackage(id).catch((cause: unknown) => {
      throw new BadPluginFile(`Cannot load ${file}: it imports "${id}". ${String(cause)}.`, { cause });
    });
  }
  const entry = { id: pathToFileURL(path).href, path };
  const loaded = new Set<string>();

  return {
    loaded: () => [...loaded].map((at) => relative(dirname(path), at).replaceAll(sep, '/')),
    async evaluate(identity) {
      let isLoading = true;
      const { timers, stop } = loadTimers();
      const evaluation = new Evaluation(program, {
        timers,
        isLoading: () => isLoading,
        onLoad: (at) => void (isLoading && !(at in modules) && loaded.add(at)),
      });
      guardExit();
      giveTurn(identity);
      try {
        return await rejectIfStuck(evaluation.import(entry));
      } catch (cause) {
        const what = cause instanceof Error ? cause.message : String(cause);
        throw asBadFile(file, cause) ?? new PluginError(identity, `as its file loaded, ${what}`, { cause });
      } finally {
        isLoading = false;
        giveTurn(undefined);
        stop();
      }
    },
  };
}
