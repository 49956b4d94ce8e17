import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../engine/index.js';
import type { FileRole } from '../../core/host.js';
import { isSavedOutput } from './move-aside.js';

/** Where a path leads through links, even if the file or its folders do not exist yet. */
function destinationOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? resolve(path) : join(destinationOf(dirname(path)), basename(path));
  }
}

/** A key that is the same for every path to a file, existing or not. A device may be shared, and has none. */
function identityOf(path: string): string | undefined {
  const destination = destinationOf(path);
  try {
    // The link of /dev/stdout to a pipe leads to no path.
    const stats =
      statSync(path, { bigint: true, throwIfNoEntry: false }) ?? statSync(destination, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return destination;
  }
}

const refusal = (path: string, other: string, role: string): InputError =>
  new InputError(`${path} is ${other}, and ${role} would overwrite it. Choose another path.`);

/** Refuses an output that would replace an input or another output. */
export function checkDistinctFiles(inputs: readonly FileRole[], outputs: readonly FileRole[]): void {
  const taken = new Map<string, string>();
  [...inputs, ...outputs].forEach(([role, path], index) => {
    const identity = path && identityOf(path);
    if (!identity) return;
    const other = taken.get(identity);
    if (other && index >= inputs.length) throw refusal(path, other, role);
    taken.set(identity, role);
  });
}

/**
 * Refuses an output that would replace a file of a saved report, and which the next report would replace in turn.
 *
 * @param leaving - Gives the files that will be moved aside before anything is written.
 */
export function checkNotSaved(outputs: readonly FileRole[], leaving: () => readonly string[]): void {
  for (const [role, path] of outputs) {
    if (!path) continue;
    const destination = destinationOf(path);
    if (isSavedOutput(destination) && !leaving().includes(destination))
      throw refusal(path, 'part of a saved report', role);
  }
}
