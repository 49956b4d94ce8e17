// `Math.random` and the clocks, which a plugin can reach without being given them.
import { createRandom, type Random } from '../../sdk/index.js';
import type { PluginIdentity } from '../errors.js';
import { whoseTurn } from './turn.js';

type Seed = readonly (string | number)[];
type Callable = (...args: unknown[]) => unknown;
type Owner = Record<string, Callable>;

const streams = new WeakMap<PluginIdentity, Seed | Random>();

/** The identities and the plugins that have looked at the time. */
export const clockReaders = new WeakSet<object>();

/** A plugin's identity for one play. While it has the turn, `Math.random` draws from the stream of this seed. */
export function seededIdentity(role: PluginIdentity['role'], label: string, seed: Seed): PluginIdentity {
  const identity = { role, label };
  streams.set(identity, seed);
  return identity;
}

function drawFor(plugin: PluginIdentity): number {
  let stream = streams.get(plugin) ?? [];
  if (typeof stream !== 'function') {
    streams.set(plugin, (stream = createRandom('Math.random', plugin.role, ...stream)));
  }
  return stream();
}

function noteClock(): void {
  const plugin = whoseTurn();
  if (plugin) clockReaders.add(plugin);
}

const SEEDED: ProxyHandler<Callable> = {
  apply(hostRandom) {
    const plugin = whoseTurn();
    return plugin ? drawFor(plugin) : hostRandom();
  },
};

const CLOCK: ProxyHandler<Callable> = {
  apply(clock, self, args) {
    noteClock();
    return Reflect.apply<unknown, unknown[], unknown>(clock, self, args);
  },
  construct(date, args, subclass) {
    if (args.length === 0) noteClock();
    return Reflect.construct(date, args, subclass) as object;
  },
};

/** Puts a proxy in place of a method, and returns a function that restores it. */
export function replace(owner: object | undefined, key: string, handler: ProxyHandler<Callable>): () => void {
  const original = (owner as Owner | undefined)?.[key];
  if (!owner || !original) return () => undefined;
  const inherited = !Object.hasOwn(owner, key);
  Reflect.set(owner, key, new Proxy(original, handler));
  return () => void (inherited ? Reflect.deleteProperty(owner, key) : Reflect.set(owner, key, original));
}

let watchers = 0;
let restorers: (() => void)[] = [];

/** Seeds `Math.random` and watches the clocks, for plugins alone, until the function that it returns is called. */
export function watchAmbient(): () => void {
  if (watchers++ === 0) {
    const node = globalThis.process as NodeJS.Process | undefined;
    restorers = [
      replace(Math, 'random', SEEDED),
      replace(Date, 'now', CLOCK),
      replace(globalThis, 'Date', CLOCK),
      replace(performance, 'now', CLOCK),
      replace(node?.hrtime, 'bigint', CLOCK),
      replace(node, 'hrtime', CLOCK),
      replace(node, 'uptime', CLOCK),
    ];
  }
  return () => {
    if (--watchers === 0) for (const restore of restorers) restore();
  };
}
