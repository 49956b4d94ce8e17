// ES modules as the language has them: all are linked, and then each runs after those that it imports.
import { closest } from 'fastest-levenshtein';
import type { Exports } from '../../core/plugins/source.js';
import type { Compiled, Import } from './compile.js';
import { withAdvice } from './load-error.js';

type Getter = [name: string, read: () => unknown];

/** A module in one run of a plugin. */
export class Instance {
  /** Its own exports, if it is one of the user's ES modules. */
  getters?: Getter[];
  /** `view` is what the importing code reads: the namespace, or an object in front of it. */
  links: { readonly request: Import; readonly module: Instance; readonly view: Exports }[] = [];
  body: () => unknown = () => undefined;
  private state: 'linked' | 'entered' | 'started' = 'linked';
  private failure?: { readonly error: unknown };
  private finishing?: Promise<unknown>;
  /** The module by which its cycle was entered. Others wait for that one. */
  private root?: Instance;

  constructor(
    readonly compiled?: Compiled,
    readonly namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } }) as Exports,
  ) {}

  /** Gives the namespace the names that are known by now. Those of CommonJS are known only once it has run. */
  publish(getters = this.exported(new Set())): void {
    const byName = new Map<string, Getter[1][]>();
    for (const [name, read] of getters) byName.set(name, [...(byName.get(name) ?? []), read]);
    for (const name of [...byName.keys()].sort()) {
      const [read, ...rivals] = byName.get(name)!;
      const agreed = (): unknown => {
        if (rivals.every((rival) => Object.is(rival(), read()))) return read();
        throw withAdvice(
          new SyntaxError(`${name} is ambiguous: two "export *" give it. Export one by name.`),
        );
      };
      const property = rivals.length === 0 ? { get: read, enumerable: true } : { get: agreed };
      if (!(name in this.namespace)) Object.defineProperty(this.namespace, name, property);
    }
  }

  /** Runs what has not run yet. It gives a promise only if some module awaits. */
  run(): Promise<unknown> | undefined {
    if (this.failure) throw this.failure.error;
    if (this.state !== 'linked') return (this.root?.state === 'started' ? this.root : this).finishing;
    this.state = 'entered';
    try {
      const waits = this.links.flatMap(({ module }) => {
        const wait = module.run();
        this.root ??= [module.root, module].find((other) => other !== this && other?.state === 'entered');
        return wait ?? [];
      });
      const result = waits.length > 0 ? Promise.all(waits).then(() => this.start()) : this.start();
      return (this.finishing = result instanceof Promise ? result : undefined);
    } catch (error) {
      this.failure = { error };
      throw error;
    } finally {
      this.state = 'started';
    }
  }

  /** Whether it, or a module that it imports, awaits as it loads. */
  isAsync(seen = new Set<Instance>()): boolean {
    if (seen.has(this)) return false;
    seen.add(this);
    return this.compiled?.format === 'async module' || this.links.some(({ module }) => module.isAsync(seen));
  }

  private exported(seen: Set<Instance>): Getter[] {
    if (seen.has(this)) return [];
    seen.add(this);
    const { namespace, getters } = this;
    if (!getters) return Object.keys(namespace).map((name) => [name, () => namespace[name]]);
    const starred = this.links.flatMap(({ request, module }) =>
      request.isStar ? module.exported(seen) : [],
    );
    const isFree = ([name]: Getter): boolean => name !== 'default' && !getters.some(([own]) => own === name);
    return [...getters, ...starred.filter(isFree)];
  }

  private start(): unknown {
    for (const { request, module, view } of this.links) {
      const { namespace, getters } = module;
      const whole = getters ? {} : (Object(namespace.default) as Exports);
      if (request.isStar && module.compiled && !getters) this.publish();
      if (this.compiled?.unwrapsDefault && module.compiled && whole.__esModule && view !== namespace) {
        Object.defineProperty(view, 'default', { value: whole.default });
      }
      for (const name of request.names) {
        if (getters && !(name in view)) module.publish();
        if (name in view) continue;
        // Node cannot see every name that CommonJS exports.
        if (name in whole) Object.defineProperty(view, name, { value: whole[name] });
        else throw missingExport(name, request, Object.keys(namespace));
      }
    }
    return this.body();
  }
}

function missingExport(name: string, { name: from, place, line }: Import, names: readonly string[]): Error {
  const hint = names.length > 0 ? ` Did you mean ${closest(name, names)}?` : '';
  return withAdvice(
    new SyntaxError(`bad import at ${place}: "${from}" does not export ${name}.${hint}${line}`),
  );
}
