import { createHash } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import { isProgram, programDigest } from '../programs/program-file.js';
import { compileFile, type Compiled } from './compile.js';
import { asBadFile, notFound, withAdvice } from './load-error.js';
import { locateFile } from './locate-file.js';

/** A user's file and the local files that it is known to load, compiled. None of it has run. */
export interface Bundle {
  readonly path: string;
  /** The compiled files, by path. A program has none. */
  readonly modules: Readonly<Record<string, Compiled>>;
  /** The files that it was seen to load as it ran, relative to its folder. */
  readonly loaded: readonly string[];
  /** A hash of the sources, which is the same in every copy of the project. */
  readonly digest: string;
}

/** The packages that must be there before a file runs. Throws if it, or a file that it imports, cannot be loaded. */
export function packagesBelow(
  path: string,
  compiled: (path: string) => Compiled,
  seen = new Set<string>(),
): string[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const { problem, imports } = compiled(path);
  if (problem) throw withAdvice(new SyntaxError(problem));
  return imports.flatMap((request) => {
    const { name, way, target } = request;
    if (!target) throw notFound(name, way, path, request);
    return target.path ? packagesBelow(target.path, compiled, seen) : target.id;
  });
}

/** A hash of the files. Journals hold it, so the order is fixed: a file comes after those that it names. */
function digestOf(paths: readonly string[], compiled: (path: string) => Compiled): string {
  const seen = new Set<string>();
  function sourcesOf(path: string, hasAttributes = false): string[] {
    const key = `${hasAttributes} ${path}`;
    if (seen.has(key)) return [];
    seen.add(key);
    const { source, imports, calls, candidates } = compiled(path);
    return [
      ...imports.flatMap(({ target, hasAttributes }) =>
        target?.path ? sourcesOf(target.path, hasAttributes) : [],
      ),
      ...[...calls.flatMap(({ target }) => target?.path ?? []), ...candidates].flatMap((at) => sourcesOf(at)),
      // Git may check the same file out with other line endings.
      source.replaceAll('\r\n', '\n'),
    ];
  }
  const hashed = JSON.stringify(paths.flatMap((path) => sourcesOf(path)));
  return createHash('sha256').update(hashed).digest('hex');
}

/** @param earlier - A bundle of the same file, none of whose files is read again. */
export function bundleFile(file: string, loaded: readonly string[] = [], earlier?: Bundle): Bundle {
  const path = earlier?.path ?? locateFile(file);
  if (isProgram(path)) return { path, modules: {}, loaded, digest: programDigest(path, file) };
  const modules = { ...earlier?.modules };
  const compiled = (at: string): Compiled => (modules[at] ??= compileFile(at));
  try {
    packagesBelow(path, compiled);
  } catch (error) {
    throw asBadFile(file, error) ?? error;
  }
  const digest = digestOf([path, ...loaded.map((at) => resolve(dirname(path), at))], compiled);
  return { path, modules, loaded, digest };
}
