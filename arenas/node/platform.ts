// Gives the engine what only Node can tell. Every entry point for Node imports this.
import { AsyncLocalStorage, createHook } from 'node:async_hooks';
import type { PluginIdentity } from '../../engine/index.js';
import { platform, promises, whoseTurn } from '../../engine/internal.js';
import { userFrames } from './loader/user-frames.js';

const DEFERRING = new Set(['PROMISE', 'Timeout', 'Immediate', 'Microtask']);

/** Whether Node itself called `process.nextTick`, as it does for every `console.log`. An agent that logs has not broken. */
function nodeAskedForTick(): boolean {
  const trace = { stack: '' };
  // eslint-disable-next-line @typescript-eslint/unbound-method
  Error.captureStackTrace(trace, process.nextTick);
  const [, caller = 'node:'] = String(trace.stack).split('\n');
  return caller.includes('node:');
}

platform.watchDeferrals = (report) =>
  createHook({
    init(_id, type) {
      if (!whoseTurn()) return;
      if (type === 'FSREQCALLBACK') report('file');
      if (DEFERRING.has(type) || (type === 'TickObject' && !nodeAskedForTick())) report('promise or timer');
    },
  });

const owners = new AsyncLocalStorage<PluginIdentity | undefined>();
let catchesStrayErrors = false;

/** An error that an agent's callback throws is that agent's fault. Any other ends the process, as it would have. */
function onStrayError(thrown: unknown): void {
  const owner = owners.getStore();
  if (owner) return promises.get(owner)?.fail(thrown);
  if (process.listenerCount('uncaughtException') > 1) return;
  process.off('uncaughtException', onStrayError);
  process.nextTick(() => {
    throw thrown;
  });
}

platform.callbacks = {
  owner: () => owners.getStore(),
  follow(plugin, work) {
    if (plugin === owners.getStore()) return work();
    if (!catchesStrayErrors) process.on('uncaughtException', onStrayError);
    catchesStrayErrors = true;
    return owners.run(plugin, work);
  },
};

platform.userFrames = userFrames;
