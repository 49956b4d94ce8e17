// Node loads packages, once for each process. We load a plugin's own files, which run many times.
import { createRequire, isBuiltin } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import { onBehalfOf, takeTurn, whoseTurn } from '../../../engine/internal.js';
import type { Exports } from '../../core/plugins/source.js';

const require = createRequire(import.meta.url);
const imported = new Map<string, Exports>();
const required = new Map<string, unknown>();

/** By path and not by name, so that plugins get the copy that runs them: the library, the bundle or the source. */
const OWN: Readonly<Record<string, () => Promise<unknown>>> = {
  chainmarket: () => import('../index.js'),
  'chainmarket/browser': () => import('../../web/index.js'),
  'chainmarket/sdk': () => import('../../../sdk/index.js'),
  'chainmarket/engine': () => import('../engine.js'),
  'chainmarket/agents': () => import('../../../agents/index.js'),
  'chainmarket/testing': () => import('../testing.js'),
};

export const ENTRY_POINTS = Object.keys(OWN);

export const packageGlobals = new Set<string | symbol>();

/** Whether a name is Node's or comes from our own install, so that a plugin needs none. */
export function isProvided(name: string): boolean {
  if (!/^(rxjs|zod)\//.test(name)) return isBuiltin(name) || [...ENTRY_POINTS, 'rxjs', 'zod'].includes(name);
  try {
    return !!require.resolve(name);
  } catch {
    return false;
  }
}

/** What a `require` in this file knows a package by. */
export const requireName = (id: string): string =>
  id.startsWith('file:') ? fileURLToPath(id) : require.resolve(id);

/**
 * A package loads in only one of a plugin's runs, and that run must be like the others. So it loads outside every
 * plugin's turn, and the globals that it adds are noted. Gives the function to call when it has loaded.
 */
function suspendTurn(isStillWanted = (): boolean => true): () => void {
  const before = new Set(Reflect.ownKeys(globalThis));
  const giveBack = takeTurn();
  return () => {
    for (const key of Reflect.ownKeys(globalThis)) if (!before.has(key)) packageGlobals.add(key);
    if (isStillWanted()) giveBack();
  };
}

/** @param isAwaited - Whether a file that has the turn as it loads is waiting for it. An agent's answer may be, too. */
export async function importPackage(id: string, isAwaited = (): boolean => false): Promise<void> {
  if (imported.has(id)) return;
  const resumeTurn = isAwaited() || whoseTurn() ? suspendTurn(isAwaited) : undefined;
  const loading = onBehalfOf(undefined, () => OWN[id]?.() ?? import(id));
  imported.set(id, (await loading.finally(resumeTurn)) as Exports);
}

export function requirePackage(id: string): unknown {
  // rxjs, zod and chainmarket are the copies that the engine imports, whichever way a plugin asks for them.
  if (!URL.canParse(id) && imported.has(id)) return imported.get(id);
  if (required.has(id)) return required.get(id);
  const resumeTurn = suspendTurn();
  try {
    return required
      .set(
        id,
        onBehalfOf<unknown>(undefined, () => require(requireName(id))),
      )
      .get(id);
  } finally {
    resumeTurn();
  }
}

/** What an `import` statement sees. Below a `require` there is no time to import, so the package is required. */
export function namespaceOfPackage(id: string): Exports {
  const exports = (imported.get(id) ?? requirePackage(id)) as Exports;
  return imported.has(id) || isModuleNamespaceObject(exports) ? exports : { ...exports, default: exports };
}
