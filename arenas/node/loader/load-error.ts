import type { Request } from './compile.js';
import { BadPluginFile } from '../../core/plugins/find.js';
import { ENTRY_POINTS } from './packages.js';
import { isPathName, type Way } from './resolve.js';
import { shownPath } from './shown-path.js';

// A plugin may catch these errors, so they have the types and codes of Node's. If it does not, the user gets advice.
const advice = new WeakMap<object, string>();

export function withAdvice(error: Error, text = error.message): Error {
  advice.set(error, text);
  return error;
}

/** @param request - Left out for a path that was computed, whose line the stack gives. */
export function notFound(name: string, way: Way, from: string, request?: Request): Error {
  const kind = way === 'import' && !isPathName(name) ? 'package' : 'module';
  const error = Object.assign(new Error(`Cannot find ${kind} '${name}' imported from ${shownPath(from)}`), {
    code: way === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND',
  });
  if (!request) return error;
  const fix = name.startsWith('chainmarket/')
    ? `Import from ${ENTRY_POINTS.join(', ')}.`
    : isPathName(name) || /^(rxjs|zod)\//.test(name)
      ? 'Check the path.'
      : 'Check the name, or install the package.';
  return withAdvice(error, `${request.place} imports "${name}", which is not there. ${fix}${request.line}`);
}

/** What to tell the user of an error, if it is that a module could not be loaded. */
export function asBadFile(file: string, error: unknown): BadPluginFile | undefined {
  const text = advice.get(error as object);
  return text === undefined ? undefined : new BadPluginFile(`Cannot load ${file}: ${text}`);
}
