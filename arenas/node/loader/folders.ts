import { readdirSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, matchingRules } from '../../../engine/index.js';
import type { Notice } from '../../core/notice.js';
import { listed } from '../../core/format.js';
import type { AgentChoice } from '../../core/plugins/choice.js';
import { builtInPlugins } from '../../core/plugins/find.js';
import {
  DEFINES,
  EXPORTS_DEFAULT,
  isProgram,
  isScript,
  mentions,
  SOURCE_FILE,
} from '../programs/program-file.js';

const SKIPPED =
  /^[._]|^(node_modules|tests?)$|\.(d|test|spec|config)\.m?[jt]s$|^(test_.*|conftest|setup)\.py$|^venv$/;
const READS_INPUT = /\bstdin\b|\binput\(|\bfileinput\b/;
/** Recognizes a script that runs the tournament, which may be in the same folder as its entrants. */
const STARTS_A_COMMAND = /^[^#\n]*\bchainmarket\W+(run|tournament|audit|check|sweep|tune|serve)\b/m;
/** The extensions that a plugin may have been saved with by mistake. */
const NEAR_MISS = /\.([cm]?[jt]sx?(\.txt)?|py\.txt|zip|ipynb|c|cpp|go|java|jl|r|rb|rs)$/i;
/** How far down in an entrant's folder its file may be, as in `ada/project/src/agent.ts`. */
const DEEPEST = 4;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function contentsOf(folder: string): { files: string[]; subfolders: string[]; strays: string[] } {
  const names = readdirSync(folder).filter((name) => !SKIPPED.test(name));
  const paths = names.sort().map((name) => `${folder.replace(/[\\/]+$/, '')}/${name}`);
  const subfolders = paths.filter(isFolder);
  const others = paths.filter((path) => !subfolders.includes(path));
  const files = others.filter((path) =>
    isProgram(path) ? path.endsWith('.py') || !mentions(path, STARTS_A_COMMAND) : /\.m?[jt]s$/.test(path),
  );
  return {
    files,
    subfolders,
    strays: others.filter((path) => !files.includes(path) && (NEAR_MISS.test(path) || isScript(path))),
  };
}

/** A program that may be in any language, so that its text cannot show whether it reads its input. */
const isOpaque = (file: string): boolean =>
  isProgram(file) && !file.endsWith('.py') && !SOURCE_FILE.test(file);

const definesPlugin = (file: string): boolean =>
  isProgram(file) ? isOpaque(file) || mentions(file, READS_INPUT) : mentions(file, EXPORTS_DEFAULT, DEFINES);

/** The files nearest the top of an entrant's folder that could be its plugin. */
function candidatesIn(folder: string, depth = 0): string[] {
  const { files, subfolders } = contentsOf(folder);
  const found = files.filter(definesPlugin);
  // Scripts beside a plugin file are its tools.
  const plugins = found.every(isProgram) ? found : found.filter((file) => !isProgram(file));
  if (plugins.length > 0 || depth === DEEPEST) return plugins;
  return subfolders
    .filter((path) => basename(path) !== 'dist')
    .flatMap((path) => candidatesIn(path, depth + 1));
}

/** An entrant's file. If that is unclear it is the folder itself, which will not load, and says why. */
function entryOf(folder: string): string {
  const { files } = contentsOf(folder);
  const candidates = candidatesIn(folder);
  const pool = candidates.length > 0 ? candidates : files;
  const named = (among: string[], stem: string): string[] =>
    among.filter((file) => basename(file).replace(/\.\w+$/, '') === stem);
  const index = named(files, 'index').filter((file) => mentions(file, EXPORTS_DEFAULT));
  const wrappers = pool.filter(isOpaque);
  return [index, pool, named(pool, 'agent'), wrappers].find((found) => found.length === 1)?.[0] ?? folder;
}

/** A folder is read as one subfolder for each entrant if more of its subfolders than of its own files hold a plugin. */
function readFolder(folder: string): { entries: string[]; leftOut: string[] } {
  const { files, subfolders, strays } = contentsOf(folder);
  const holders = subfolders.filter(
    (path) => candidatesIn(path).length > 0 || contentsOf(path).strays.some(isScript),
  );
  const own = files.filter(definesPlugin);
  if (files.length > 0 && holders.length <= own.length)
    return { entries: files, leftOut: [...strays, ...holders] };
  return { entries: [...own, ...subfolders.map(entryOf)], leftOut: strays };
}

/**
 * Whether a name means the folder at `path` and not a built-in plugin. An output folder is often named after the
 * mechanism or scenario that it is about, so a folder takes such a name only if it holds a plugin.
 */
export function namesFolder(name: string, path = name): boolean {
  if (!isFolder(path)) return false;
  const builtIn = [...builtInPlugins, ...Object.values(matchingRules)].find((plugin) => plugin.name === name);
  return !builtIn || (builtIn.kind !== 'agent' && candidatesIn(path).length > 0);
}

/** The entrants in a folder, or the choice itself. Tests, and names that start with `_` or `.`, are left out. */
export function expandFolder(choice: AgentChoice, notices: Notice[]): AgentChoice[] {
  if (typeof choice !== 'string' || !namesFolder(choice)) return [choice];
  const { entries, leftOut } = readFolder(choice);
  if (entries.length === 0)
    throw new InputError(`The folder ${choice} has no .ts, .js or .py file. Put agents in it.`);
  const message =
    `Left out of ${choice}: ${listed(leftOut)}. A plugin's file ends in .ts, .js or .py, or is an executable (chmod +x) that starts no chainmarket command, and subfolders are entered only where ` +
    'they hold most of the plugins. Rename each, or add it with --agent; to skip one quietly, start its name with _.';
  if (leftOut.length > 0) notices.push({ code: 'left-out-of-folder', message });
  return entries;
}
