// Gives the engine what only Node can tell. Every entry point for Node imports this.
import { createHook } from 'node:async_hooks';
import { platform, whoseTurn } from '../../engine/internal.js';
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

platform.userFrames = userFrames;
