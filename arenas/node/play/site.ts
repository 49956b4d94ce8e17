import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { contentOf, writeWhole } from '../files/whole-file.js';
import { reasonOf } from '../files/error-reason.js';
import { moduleUrl } from '../installation.js';

/** The comment that marks each of the playground's files as ours. */
const MARK = /^(<!doctype html>\s*<!--|\/\*) Written by chainmarket play\b/;

/** The playground's static files, by name. */
export function siteFiles(): Map<string, string> {
  const folder = new URL('../pages/playground/', moduleUrl('index'));
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]));
}

function isForeign(path: string): boolean {
  try {
    const found = lstatSync(path, { throwIfNoEntry: false });
    return !!found && !(found.isFile() && MARK.test(contentOf(path) ?? ''));
  } catch (cause) {
    throw new InputError(`Cannot write ${path}: ${reasonOf(cause)}. Choose another folder.`, { cause });
  }
}

/** Writes the playground into a folder, or nothing at all if somebody else's file is in the way. */
export function writeSite(folder: string): void {
  const files = [...siteFiles()].map(([name, text]) => ({ path: join(folder, name), text }));
  const foreign = files.find(({ path }) => isForeign(path));
  if (foreign) {
    throw new InputError(
      `${foreign.path} is not the playground's own, so nothing was written. Move it, or choose another folder.`,
    );
  }
  for (const { path, text } of files) writeWhole(path, text);
}
