import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../engine/errors.js';
import type { FileRole } from '../../common/host.js';

/** The same for every path to a file, whether or not it exists yet. A device may be shared, and has none. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats) return join(realpathSync(dirname(path)), basename(path));
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return resolve(path);
  }
}

/** Refuses an output that would replace an input or another output. */
export function checkDistinctFiles(inputs: readonly FileRole[], outputs: readonly FileRole[]): void {
  const taken = new Map<string, string>();
  [...inputs, ...outputs].forEach(([role, path], index) => {
    const identity = path && identityOf(path);
    if (!identity) return;
    const other = taken.get(identity);
    if (other && index >= inputs.length) {
      throw new InputError(`${path} is ${other}, and ${role} would overwrite it. Choose another path.`);
    }
    taken.set(identity, role);
  });
}
