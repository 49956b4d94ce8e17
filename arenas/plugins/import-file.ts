import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname } from 'node:path';
import { runInThisContext } from 'node:vm';
import { closest } from 'fastest-levenshtein';
import { InputError, PluginError, type PluginIdentity } from '../../engine/errors.js';
import { giveTurn } from '../../engine/market/turn.js';
import { BadPluginFile } from './bad-file.js';
import { bundle } from './bundle.js';
import { guardExit } from './exit-guard.js';
import { importPackage, LINK, link, type Exports } from './link.js';
import { nameScript } from './user-frames.js';

/** A user's file, compiled once. */
export interface PluginFile {
  readonly digest: string;
  /** Runs the file and its local imports from the top, sharing no variable with an earlier run. */
  evaluate(identity: PluginIdentity): Promise<Exports>;
}

type Script = (imported: unknown[], require: unknown, deliver: (exports: Exports) => void) => Promise<void>;

const SOURCE_FILE = /\.[cm]?[jt]s$/;

function findFile(file: string): string {
  if (!existsSync(file)) {
    const folder = dirname(file);
    const isFolder = existsSync(folder) && statSync(folder).isDirectory();
    const names = isFolder ? readdirSync(folder).filter((name) => SOURCE_FILE.test(name)) : [];
    const mend =
      names.length > 0
        ? `Did you mean ${folder}/${closest(basename(file), names)}?`
        : 'Give its path from the current folder.';
    throw new InputError(`There is no file ${file}. ${mend}`);
  }
  if (statSync(file).isDirectory()) throw new InputError(`${file} is a folder. Name one file in it.`);
  if (!SOURCE_FILE.test(file)) throw new BadPluginFile(`${file} is not a plugin. Give a .ts or .js file.`);
  return realpathSync(file);
}

export async function compilePluginFile(file: string): Promise<PluginFile> {
  const path = findFile(file);
  const { code, sourceMap, digest, packages: names } = await bundle(path, file);
  const packages = await Promise.all(
    names.map(async (name) => ({ name, exports: await importPackage(name, file) })),
  );
  const { body, imported } = link(code, packages, file);
  const requireBeside = createRequire(path);
  const require = (id: string): unknown => {
    if (!id.startsWith(LINK)) return requireBeside(id);
    const { name, exports } = packages[Number(id.slice(LINK.length))];
    if (name.startsWith('chainmarket') || !('default' in exports)) return exports;
    return /^file:.*\.(c?js|node)$/.test(name) ? exports.default : exports;
  };

  let script: Script;
  try {
    script = runInThisContext(
      `(async function (__imported, require, __deliver) { 'use strict';\n${body}\n})`,
      {
        filename: nameScript(path, digest, sourceMap),
        lineOffset: -1,
      },
    ) as Script;
  } catch (error) {
    throw new BadPluginFile(`Cannot load ${file}: syntax error: ${(error as Error).message}.`);
  }

  return {
    digest,
    async evaluate(identity) {
      let exported: Exports = {};
      guardExit();
      giveTurn(identity);
      try {
        await script(imported, require, (exports) => (exported = exports));
      } catch (cause) {
        const what = cause instanceof Error ? cause.message : String(cause);
        throw new PluginError(identity, `as its file loaded, ${what}`, { cause });
      } finally {
        giveTurn(undefined);
      }
      return exported;
    },
  };
}
