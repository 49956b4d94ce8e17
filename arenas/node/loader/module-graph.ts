import { createHash } from 'node:crypto';
import { runInThisContext } from 'node:vm';
import { packagesBelow, type Bundle } from './bundle.js';
import { compileFile, type Compiled } from './compile.js';
import { notFound } from './load-error.js';
import { resolveName, type Target, type Way } from './resolve.js';
import { nameScript } from './user-frames.js';

const SCOPE = [
  '$$load',
  '$$meta',
  'require',
  '__filename',
  '__dirname',
  'setTimeout',
  'setInterval',
  'setImmediate',
] as const;

/** The variables that a file has beyond the globals. */
export type Scope = Record<(typeof SCOPE)[number], unknown>;

type Script = (scope: Scope) => (...parameters: unknown[]) => unknown;

function once<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

/** What all runs of a plugin share. Each of its files is found and compiled once, even one that it loads late. */
export class ModuleGraph {
  private readonly modules: Map<string, Compiled>;
  private readonly scripts = new Map<string, Script>();
  private readonly targets = new Map<string, Target | undefined>();
  private readonly packages = new Map<string, string[]>();

  constructor({ modules }: Bundle) {
    this.modules = new Map(Object.entries(modules));
  }

  readonly compiled = (path: string): Compiled => once(this.modules, path, () => compileFile(path));

  packagesBelow(path: string): string[] {
    return once(this.packages, path, () => packagesBelow(path, this.compiled));
  }

  script(path: string): Script {
    return once(this.scripts, path, () => {
      const { source, code, sourceMap } = this.compiled(path);
      const filename = nameScript(
        path,
        createHash('sha256')
          .update(source + code)
          .digest('hex'),
        sourceMap,
      );
      return runInThisContext(`({ ${SCOPE.join()} }) => ${code}`, { filename, lineOffset: -1 }) as Script;
    });
  }

  resolve(name: string, way: Way, from: string): Target {
    const request = this.modules.get(from)?.calls.find((call) => call.name === name && call.way === way);
    // A query may be new in every run, and must not fill the memory.
    const query = (way === 'import' && !name.startsWith('data:') && /\?.*/.exec(name)?.[0]) || '';
    const bare = name.slice(0, name.length - query.length);
    if (request?.target) return request.target;
    const target = request
      ? undefined
      : once(this.targets, `${way}\0${from}\0${bare}`, () => resolveName(bare, way, from));
    if (!target) throw notFound(name, way, from, request);
    return { ...target, id: target.id + query };
  }
}
