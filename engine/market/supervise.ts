import { createHook } from 'node:async_hooks';
import { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
import type { Seat } from './seat.js';
import { whoseTurn } from './turn.js';

const DEFERRING = new Set(['PROMISE', 'Timeout', 'Immediate', 'Microtask']);

/** Runs a market while watching for the two agent faults that would otherwise show only after its end. */
export function supervise(seats: readonly Seat[], play: () => void): void {
  const activeSeat = (): Seat | undefined => seats.find(({ identity }) => identity === whoseTurn());
  const deferrals = createHook({
    init(_id, type) {
      const seat = DEFERRING.has(type) ? activeSeat() : undefined;
      if (seat) seat.usedPromiseOrTimer = true;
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
  } finally {
    deferrals.disable();
    timeoutProvider.delegate = delegate;
    for (const seat of seats) seat.release();
  }
}
