import { createHook } from 'node:async_hooks';
import { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
import { PluginError } from '../errors.js';
import { SYNCHRONOUS_BUS, type Seat } from './seat.js';
import { whoseTurn } from './turn.js';

const DEFERRING = new Set(['PROMISE', 'Timeout', 'Immediate', 'Microtask']);

/** Node calls `process.nextTick` itself for every `console.log`, and an agent that logs has not broken. */
function nodeAskedForTick(): boolean {
  const trace = { stack: '' };
  // eslint-disable-next-line @typescript-eslint/unbound-method
  Error.captureStackTrace(trace, process.nextTick);
  const [, caller = 'node:'] = String(trace.stack).split('\n');
  return caller.includes('node:');
}

/** Runs a market while watching for the two agent faults that would otherwise show only after its end. */
export function supervise(seats: readonly Seat[], play: () => void): void {
  const activeSeat = (): Seat | undefined => seats.find(({ identity }) => identity === whoseTurn());
  const fileUsers = new Set<Seat>();
  const deferrals = createHook({
    init(_id, type) {
      const seat = activeSeat();
      if (!seat) return;
      if (type === 'FSREQCALLBACK') fileUsers.add(seat);
      if (DEFERRING.has(type) || (type === 'TickObject' && !nodeAskedForTick()))
        seat.usedPromiseOrTimer = true;
    },
  });

  // RxJS rethrows a subscriber's error from a timer. Firing that timer at once tells us whose error it is.
  const { delegate } = timeoutProvider;
  timeoutProvider.delegate = {
    setTimeout(rethrow) {
      try {
        rethrow();
      } catch (thrown) {
        const seat = activeSeat();
        if (!seat) throw thrown;
        seat.fail(thrown);
      }
      return 0;
    },
    clearTimeout: () => undefined,
  };
  deferrals.enable();
  try {
    play();
    // One that has sent orders may only be keeping a log.
    const waiting = [...fileUsers].find(({ orders }) => orders === 0);
    if (waiting)
      throw new PluginError(waiting.identity, `it waits for a file's callback. ${SYNCHRONOUS_BUS}`);
  } finally {
    deferrals.disable();
    timeoutProvider.delegate = delegate;
    for (const seat of seats) seat.release();
  }
}
