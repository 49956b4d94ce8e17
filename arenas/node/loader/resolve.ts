import { existsSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { firstBuildError, esbuild } from './esbuild.js';
import { isProvided } from './packages.js';

export type Way = 'import' | 'require';

/** What a name stands for: one of the user's own files, or a package. */
export interface Target {
  /** A URL, or the name of a package that we provide. */
  readonly id: string;
  /** The file's path. A package has none. */
  readonly path?: string;
}

const NODE_EXTENSIONS = ['.js', '.json', '.node'];
const TYPESCRIPT_FIRST = ['.tsx', '.ts', '.jsx', ...NODE_EXTENSIONS];
const UNREAD = [...TYPESCRIPT_FIRST, '.mts', '.cts', '.mjs', '.cjs', '.txt'].map(
  (end) => [end, 'empty'] as const,
);
const INSTALLED = /[\\/]node_modules[\\/]/;

/** The files that esbuild finds for a call of `import` or `require`. A pattern such as `./${name}.js` has several. */
export function filesFor(call: string, from: string, extensions = TYPESCRIPT_FIRST): string[] {
  const folder = dirname(from);
  try {
    const { metafile } = esbuild().buildSync({
      stdin: { contents: call, resolveDir: folder },
      absWorkingDir: folder,
      bundle: true,
      write: false,
      metafile: true,
      platform: 'node',
      conditions: ['node-addons', ...(process.features.require_module ? ['module-sync'] : [])],
      // Under node_modules, esbuild tries extensions only if it reads one of them as JavaScript.
      resolveExtensions: [...extensions, '.none'],
      loader: { ...Object.fromEntries(UNREAD), '.none': 'js' },
      logLevel: 'silent',
    });
    return Object.keys(metafile.inputs).flatMap((at) => (at.startsWith('<') ? [] : resolve(folder, at)));
  } catch (error) {
    firstBuildError(error);
    return [];
  }
}

export const isInstalled = (path: string): boolean => INSTALLED.test(path);

export const isPathName = (name: string): boolean => /^(\.\.?(\/|$)|file:)/.test(name) || isAbsolute(name);

function findFile(name: string, way: Way, from: string): string | undefined {
  const path = resolve(dirname(from), name);
  const isFile = isPathName(name) && existsSync(path) && statSync(path).isFile();
  if (isFile) return realpathSync(path);
  const call = `${way}(${JSON.stringify(name)})`;
  const found = filesFor(call, from).at(0);
  // A package may ship its TypeScript beside what Node runs.
  return (
    (found && isInstalled(found) && /\.tsx?$/.test(found) && filesFor(call, from, NODE_EXTENSIONS)[0]) ||
    found
  );
}

/** To `import`, a path is a URL, and each query makes another instance of the file. */
function readUrl(name: string, from: string): { path: string; query: string } | undefined {
  try {
    const url = new URL(name, pathToFileURL(from));
    return { path: fileURLToPath(url), query: url.search + url.hash };
  } catch {
    return undefined;
  }
}

/** Resolves as Node does, and beyond that as TypeScript does: by tsconfig's paths, and with other extensions. */
export function resolveName(name: string, way: Way, from: string): Target | undefined {
  if (isBuiltin(name)) return { id: name.replace(/^(node:)?/, 'node:') };
  if (isProvided(name) || name.startsWith('data:')) return { id: name };
  if (/^(chainmarket|rxjs|zod)\//.test(name)) return undefined;

  const url = way === 'import' && isPathName(name) ? readUrl(name, from) : undefined;
  const byUrl = url && findFile(url.path, way, from);
  const path = byUrl || findFile(name, way, from);
  if (!path) return undefined;
  const id = pathToFileURL(path).href + (byUrl ? url.query : '');
  const isNeighbour = name.startsWith('.') || (isPathName(name) && isInstalled(from));
  const isPackage = path.endsWith('.node') || (isInstalled(path) && /\.[cm]?js$/.test(path) && !isNeighbour);
  return isPackage ? { id } : { id, path };
}
