import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';
import { PluginError, type PluginIdentity } from '../../engine/errors.js';
import { giveTurn } from '../../engine/market/turn.js';
import { BadPluginFile } from './bad-file.js';
import type { Bundle } from './bundle.js';
import { guardExit } from './exit-guard.js';
import { importPackage, LINK, link, type Exports } from './link.js';
import { nameScript } from './user-frames.js';

/** A user's file, compiled once. */
export interface PluginFile {
  /** Runs the file and its local imports from the top, sharing no variable with an earlier run. */
  evaluate(identity: PluginIdentity): Promise<Exports>;
}

type Script = (...parameters: unknown[]) => Promise<void>;

const PARAMETERS = '__imported, require, __deliver, setTimeout, setInterval, setImmediate';

/** Timers may fire while a file loads. Later they could only disturb some other market, so they never do. */
function loadTimers(): { timers: unknown[]; stop: () => void } {
  let pending: (() => void)[] | undefined = [];
  const tame = <Handle>(start: (...args: never[]) => Handle, clear: (handle: Handle) => void): unknown =>
    new Proxy(start, {
      apply(_, __, args: never[]) {
        const handle = start(...args);
        if (pending) pending.push(() => clear(handle));
        else clear(handle);
        return handle;
      },
    });
  return {
    timers: [
      tame<NodeJS.Timeout>(setTimeout, clearTimeout),
      tame<NodeJS.Timeout>(setInterval, clearInterval),
      tame<NodeJS.Immediate>(setImmediate, clearImmediate),
    ],
    stop() {
      for (const clear of pending ?? []) clear();
      pending = undefined;
    },
  };
}

/** Node would end without a word if all that is left is a promise that nothing can settle. */
async function unlessStranded(loading: Promise<void>): Promise<void> {
  let giveUp = (): void => undefined;
  const stranded = new Promise<never>((_, reject) => {
    giveUp = () => reject(new Error('it waited for a promise that never settles.'));
  });
  process.once('beforeExit', giveUp);
  try {
    await Promise.race([loading, stranded]);
  } finally {
    process.off('beforeExit', giveUp);
  }
}

/** For a path that is computed at run time, which no bundle can hold. */
function requireComputed(id: string, from: string): unknown {
  const tsx = createRequire(import.meta.url)('tsx/cjs/api') as { require(id: string, from: string): unknown };
  return tsx.require(id.startsWith('file:') ? fileURLToPath(id) : id, from);
}

/** Makes a bundle ready to run. `file` is its name for messages. */
export async function preparePluginFile(bundle: Bundle, file: string): Promise<PluginFile> {
  const { path, code, sourceMap, digest, packages: names } = bundle;
  const packages = await Promise.all(
    names.map(async (name) => ({ name, exports: await importPackage(name, file) })),
  );
  const { body, imported } = link(code, packages, file);
  const require = (id: string): unknown => {
    if (!String(id).startsWith(LINK)) return requireComputed(String(id), path);
    const { name, exports } = packages[Number(id.slice(LINK.length))];
    if (name.startsWith('chainmarket') || !('default' in exports)) return exports;
    return /^file:.*\.(c?js|node)$/.test(name) ? exports.default : exports;
  };

  let script: Script;
  try {
    script = runInThisContext(`(async function (${PARAMETERS}) { 'use strict';\n${body}\n})`, {
      filename: nameScript(path, digest, sourceMap),
      lineOffset: -1,
    }) as Script;
  } catch (error) {
    throw new BadPluginFile(`Cannot load ${file}: syntax error: ${(error as Error).message}.`);
  }

  return {
    async evaluate(identity) {
      let exported: Exports = {};
      const { timers, stop } = loadTimers();
      guardExit();
      giveTurn(identity);
      try {
        await unlessStranded(
          script(imported, require, (exports: Exports) => (exported = exports), ...timers),
        );
      } catch (cause) {
        const what = cause instanceof Error ? cause.message : String(cause);
        throw new PluginError(identity, `as its file loaded, ${what}`, { cause });
      } finally {
        giveTurn(undefined);
        stop();
      }
      return exported;
    },
  };
}
