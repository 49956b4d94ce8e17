import { lstatSync, mkdtempSync, rmdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PAGE_FILE, RESULT_FILE } from '../../core/output.js';
import { reasonOf } from './error-reason.js';

/** Why a report could not be saved in this folder, if there is a reason. It leaves nothing behind. */
export function folderProblem(folder: string): string | undefined {
  if (folder === '') return 'the name is empty';
  try {
    let nearest = resolve(folder);
    while (!lstatSync(nearest, { throwIfNoEntry: false }) && nearest !== dirname(nearest)) {
      nearest = dirname(nearest);
    }
    if (!statSync(nearest).isDirectory()) return 'a file is in the way';
    // Permission bits do not show read-only mounts or access lists. Only an attempt does.
    rmdirSync(mkdtempSync(join(nearest, '.chainmarket-')));
    const blocked = [RESULT_FILE, PAGE_FILE].find((name) =>
      statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory(),
    );
    return blocked && `${blocked} there is a folder`;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOTDIR' ? 'a file is in the way' : reasonOf(error);
  }
}
