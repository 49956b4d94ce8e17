import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Exports } from '../../core/plugins/source.js';
import { Instance } from './link.js';
import { importPackage, namespaceOfPackage, requireName, requirePackage } from './packages.js';
import type { ModuleGraph, Scope } from './module-graph.js';
import { isPathName, type Target } from './resolve.js';

/** What a run needs from whoever started it. */
export interface EvaluationHooks {
  readonly timers: Pick<Scope, 'setTimeout' | 'setInterval' | 'setImmediate'>;
  /** Called for each of the user's files that a call asks for. */
  onLoad(path: string): void;
  /** Whether the plugin's file is still running from the top, and so has the turn. */
  readonly isLoading: () => boolean;
}

/** One run of a plugin. However its files reach each other, each runs once in it, and again in the next. */
export class Evaluation {
  private readonly instances = new Map<string, Instance>();
  private readonly cache: Record<string, { exports: unknown } | undefined> = {};
  private readonly required = new Map<Instance, unknown>();
  private importing: Promise<unknown> = Promise.resolve();
  private nodeModule?: typeof Module;

  constructor(
    private readonly program: ModuleGraph,
    private readonly host: EvaluationHooks,
  ) {}

  async import(target: Target): Promise<Exports> {
    const packages = target.path ? this.program.packagesBelow(target.path) : [target.id];
    const imported = this.importing.then(async () => {
      for (const id of packages) await importPackage(id, this.host.isLoading);
    });
    this.importing = imported.catch(() => undefined);
    await imported;
    const pausing: unknown[] = [];
    const instance = this.link(target, pausing);
    // A package loads outside every plugin's turn, so none of the user's files may run meanwhile.
    await Promise.all([...pausing, this.importing]);
    await instance.run();
    return instance.namespace;
  }

  /** @param pausing - Gains a promise for each module that awaits, which settles when it is ready to run. */
  private link(entry: Target, pausing: unknown[]): Instance {
    const linked: Instance[] = [];
    const visit = ({ id, path }: Target): Instance => {
      const known = this.instances.get(id);
      if (known) return known;
      const compiled = path === undefined ? undefined : this.program.compiled(path);
      const instance = new Instance(compiled, compiled ? undefined : this.namespaceOf(id));
      this.instances.set(id, instance);
      if (!path || !compiled) return instance;
      if (compiled.format === 'commonjs') {
        instance.body = () => {
          const exports = this.runCommonJs(path);
          const named = typeof exports === 'string' || Array.isArray(exports) ? {} : (exports as Exports);
          instance.publish(
            Object.entries({ ...named, default: exports }).map(([name, value]) => [name, () => value]),
          );
        };
        return instance;
      }
      instance.links = compiled.imports.map((request) => {
        const module = visit(request.target!);
        const { namespace } = module;
        const isPlain = module.compiled
          ? module.compiled.format !== 'commonjs'
          : request.names.every((name) => name in namespace);
        const view =
          isPlain || request.names.length === 0 ? namespace : (Object.create(namespace) as Exports);
        return { request, module, view };
      });
      const generator = this.program.script(path)(this.scope(path, id))(
        (getters: Instance['getters']) => (instance.getters = getters),
        ...instance.links.map(({ view }) => view),
      ) as Generator;
      if (compiled.format === 'async module') pausing.push(generator.next());
      else generator.next();
      instance.body = () => generator.next();
      linked.push(instance);
      return instance;
    };
    const instance = visit(entry);
    for (const each of linked) each.publish();
    return instance;
  }

  private namespaceOf(id: string): Exports {
    const namespace = namespaceOfPackage(id);
    if (id !== 'node:module') return namespace;
    const module = this.ownNodeModule();
    return { ...namespace, default: module, Module: module, createRequire: module.createRequire };
  }

  /** `node:module`, with a `createRequire` that stays inside this run. */
  private ownNodeModule(): typeof Module {
    const create = (from: string | URL): unknown => {
      const path = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
      return this.requireFrom(/[\\/]$/.test(path) ? `${path}index.js` : path);
    };
    return (this.nodeModule ??= new Proxy(Module, {
      get: (module, key): unknown => (key === 'createRequire' ? create : Reflect.get(module, key)),
    }));
  }

  private runCommonJs(path: string): unknown {
    const known = this.cache[path];
    if (known) return known.exports;
    const scope = this.scope(path, pathToFileURL(path).href);
    const { require, __dirname: folder } = scope;
    const module = {
      id: path,
      filename: path,
      path: folder,
      exports: {},
      loaded: false,
      children: [],
      parent: {},
      require,
    };
    this.cache[path] = module;
    try {
      this.program.script(path)(scope).call(module.exports, module.exports, require, module, path, folder);
    } catch (error) {
      delete this.cache[path];
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }

  private require(target: Target): unknown {
    const { id, path } = target;
    if (id === 'node:module') return this.ownNodeModule();
    if (!path) return requirePackage(id);
    this.host.onLoad(path);
    this.program.packagesBelow(path);
    if (this.program.compiled(path).format === 'commonjs') return this.runCommonJs(path);
    const instance = this.link(target, []);
    if (instance.isAsync()) {
      const message = `${path} awaits as it loads, so it cannot be required. Use import().`;
      throw Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' });
    }
    void instance.run();
    const { namespace } = instance;
    if ('module.exports' in namespace) return namespace['module.exports'];
    if (!('default' in namespace) || '__esModule' in namespace) return namespace;
    // Code that was compiled to CommonJS finds a default export by this mark.
    const marked = {
      ...Object.getOwnPropertyDescriptors(namespace),
      __esModule: { value: true, enumerable: true },
    };
    if (!this.required.has(instance)) this.required.set(instance, Object.create(null, marked));
    return this.required.get(instance);
  }

  private requireFrom(from: string): unknown {
    const find = (name: string): Target => this.program.resolve(name, 'require', from);
    const resolve = (name: string, options?: { paths: string[] }): string =>
      options || isBuiltin(name) ? createRequire(from).resolve(name, options) : requireName(find(name).id);
    resolve.paths = (name: string) => createRequire(from).resolve.paths(name);
    return Object.assign((name: string) => this.require(find(name)), { resolve, cache: this.cache });
  }

  private scope(path: string, url: string): Scope {
    const find = (name: string): Target => this.program.resolve(name, 'import', path);
    const resolve = (name: string): string => {
      if (isPathName(name) || URL.canParse(name)) return new URL(name, url).href;
      const { id } = find(name);
      return URL.canParse(id) ? id : pathToFileURL(requireName(id)).href;
    };
    const folder = dirname(path);
    return {
      ...this.host.timers,
      $$meta: { dirname: folder, filename: path, resolve, url },
      $$load: async (name: unknown) => {
        const target = find(String(name));
        if (target.path) this.host.onLoad(target.path);
        return this.import(target);
      },
      require: this.requireFrom(path),
      __filename: path,
      __dirname: folder,
    };
  }
}
