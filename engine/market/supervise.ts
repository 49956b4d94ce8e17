import { config, type ObservableNotification } from 'rxjs';
import { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
import { PluginError } from '../errors.js';
import { platform } from '../guard/platform.js';
import { watchAmbient } from '../guard/ambient.js';
import { SYNCHRONOUS_BUS, type Seat } from './seat.js';
import { whoseTurn } from '../guard/turn.js';
import type { Wait } from '../guard/waiting.js';

/** Lets a short chain of awaits run to its end, so that an order which it emits gives it away. */
export const PENDING_AWAITS: Wait = {
  async later() {
    for (let turn = 0; turn < 20; turn++) await Promise.resolve();
  },
  now: () => undefined,
};

/**
 * Runs a market while watching for agent faults that would otherwise show only after its end:
 * deferred work, and errors that RxJS rethrows later.
 */
export class Supervisor {
  private readonly fileUsers = new Set<Seat>();
  private readonly deferrals = platform.watchDeferrals?.((deferral) => {
    const seat = this.activeSeat();
    if (!seat || seat.answers.deciding) return;
    if (deferral === 'file') this.fileUsers.add(seat);
    else seat.usedPromiseOrTimer = true;
  });

  /**
   * RxJS rethrows a subscriber's error from a timer. Firing that timer at once tells us whose error it is.
   * It also sets a timer to report an event for a closed subscriber. A flood is interrupted at both, where it would go on unseen.
   */
  private readonly timers: typeof timeoutProvider.delegate = {
    setTimeout: (rethrow) => {
      const seat = this.activeSeat();
      seat?.interruptFlood();
      try {
        rethrow();
      } catch (thrown) {
        if (!seat) throw thrown;
        seat.fail(thrown);
      }
      return 0;
    },
    clearTimeout: () => undefined,
  };

  /** A loop made with `repeat` recurses. When the stack overflows, the error may find its subscriber closed and be lost. */
  private readonly noteOverflow = (notification: ObservableNotification<unknown>): void => {
    const error: unknown = notification.kind === 'E' && notification.error;
    if (error instanceof Error && /call stack|too much recursion/.test(error.message))
      this.activeSeat()?.fail(error);
  };

  constructor(
    private readonly seats: readonly Seat[],
    private readonly supervised: boolean,
  ) {}

  /** Runs part of the market. If that fails, the market is over. */
  run<Result>(play: () => Result): Result {
    if (!this.supervised) return play();
    const { delegate } = timeoutProvider;
    const { onStoppedNotification } = config;
    const stopWatching = watchAmbient();
    timeoutProvider.delegate = this.timers;
    config.onStoppedNotification ??= this.noteOverflow;
    this.deferrals?.enable();
    try {
      return play();
    } catch (error) {
      for (const seat of this.seats) seat.release();
      throw error;
    } finally {
      this.deferrals?.disable();
      timeoutProvider.delegate = delegate;
      config.onStoppedNotification = onStoppedNotification;
      stopWatching();
    }
  }

  /** Whether an agent's silence may come from `await` on a plain value, which only Node's hooks can see. */
  mayHaveMissedAnAwait(): boolean {
    return (
      !platform.callbacks && this.seats.some(({ orders, answers }) => orders === 0 && answers.functions === 0)
    );
  }

  /** Ends every agent's streams. Call it within `run`. */
  closeSeats(): void {
    for (const seat of this.seats) seat.close();
    // An agent that has sent orders may only be keeping a log.
    const waiting = [...this.fileUsers].find(({ orders }) => orders === 0);
    if (waiting)
      throw new PluginError(waiting.identity, `it waits for a file's callback. ${SYNCHRONOUS_BUS}`);
  }

  private activeSeat(): Seat | undefined {
    return this.seats.find(({ identity }) => identity === whoseTurn());
  }
}
