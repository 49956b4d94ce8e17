import { Observable, type Subscriber } from 'rxjs';
import type { Decide, Market, Observation, Order } from '../../sdk/index.js';
import type { AnswerStore } from '../cached.js';
import { CacheError, InputError, OverdueError, thrownBy, type PluginIdentity } from '../errors.js';
import { streamAgents } from '../guard/leftovers.js';
import { userFrames } from '../guard/platform.js';
import { expectPromises, giveWait, onBehalfOf, whoseTurn } from '../guard/turn.js';
import { promises, type Wait } from '../guard/waiting.js';
import { noticingReads, Observer } from './observer.js';
import { show } from './order-check.js';

/** In seconds. */
export const DEFAULT_TIME_LIMIT = 10;
/** In milliseconds. */
const LONGEST_TICK = 100;

/** What a host gives an agent that may wait. */
export interface WaitSettings {
  /** The seconds that one answer may take. */
  readonly timeLimit?: number;
  /** Where `cached` keeps its answers. */
  readonly store?: AnswerStore;
  /** Sees each observation before the agent does, and what it returns sees the orders. */
  readonly onAsk?: (observation: Observation) => (orders: readonly unknown[]) => void;
}

/** A period's orders that an agent has promised. */
export interface PromisedOrders extends Wait {
  /** Emits them, once `later` has resolved. */
  emit(): void;
}

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

function problemWith(answer: unknown): string | undefined {
  if (!Array.isArray(answer)) {
    const what =
      answer === undefined ? 'nothing' : typeof answer === 'function' ? 'a function' : show(answer);
    return `everyPeriod's function returned ${what}. Return an array of orders, or [] for none.`;
  }
  if (answer.some(isPromise))
    return "everyPeriod's function returned an array of promises. Return Promise.all(…) of them.";
  return undefined;
}

/** The answers that one agent's `everyPeriod` functions give in one market. */
export class Answers {
  /** How many such functions it has. */
  functions = 0;
  /** Whether one is running, and whether one has ever returned a promise. */
  deciding = false;
  waited = false;
  /** Whether one has looked at the books or the fills. Only then can it have copied another agent's prices. */
  readOthers = false;
  /** What the market must wait for in this period. */
  readonly promised: PromisedOrders[] = [];

  /** What `cached` computes has a turn of its own, and must not count, since a stored answer skips it. */
  private readonly noteRead = (): void => void (this.readOthers ||= whoseTurn() === this.identity);

  constructor(
    private readonly identity: PluginIdentity,
    private readonly pauses$: Observable<void>,
    private readonly settings: WaitSettings,
  ) {}

  ordersOf(market: Market, decide: Decide, origin: Error): Observable<Order> {
    return new Observable((orders) => {
      this.functions++;
      orders.add(() => this.functions--);
      streamAgents.delete(this.identity);
      const observer = new Observer(market);
      orders.add(observer.subscription);
      return this.pauses$.subscribe({
        next: () => {
          try {
            this.ask(observer.take(), market, decide, origin, orders);
          } catch (thrown) {
            orders.error(thrown);
          }
        },
        complete: () => orders.complete(),
      });
    });
  }

  private ask(seen: Observation, market: Market, decide: Decide, origin: Error, to: Subscriber<Order>): void {
    const { period } = seen;
    const onAnswer = this.settings.onAsk?.(seen);
    function emit(answer: unknown): void {
      const problem = problemWith(answer);
      if (problem) return to.error(placedAt(origin, problem));
      onAnswer?.(answer as Order[]);
      for (const order of answer as Order[]) to.next(order);
    }
    this.deciding = true;
    try {
      const answer = onBehalfOf(this.identity, () =>
        decide(this.readOthers ? seen : noticingReads(seen, this.noteRead), market),
      );
      if (isPromise(answer)) this.promised.push(this.promise(answer, period, origin, emit));
      else emit(answer);
    } finally {
      this.deciding = false;
    }
  }

  private promise(
    answer: PromiseLike<unknown>,
    period: number,
    origin: Error,
    emit: (answer: unknown) => void,
  ): PromisedOrders {
    const { identity } = this;
    const { timeLimit = DEFAULT_TIME_LIMIT } = this.settings;
    this.waited = true;
    // Ticks are counted, not timed: a process that was suspended has not been waiting.
    const mostTicks = Math.ceil((timeLimit * 1000) / LONGEST_TICK);
    let ticks = 0;
    let orders: unknown;
    let fail!: (error: Error) => void;
    const settled = new Promise<void>((resolve, reject) => {
      fail = reject;
      const broke = (thrown: unknown): void => reject(blame(identity, thrown, period, origin));
      promises.set(identity, { fail: broke, renew: () => (ticks = 0) });
      answer.then((given) => resolve(void (orders = given)), broke);
    });
    // The market may end before it waits for this.
    settled.catch(() => undefined);
    return {
      emit: () => emit(orders),
      now(advice) {
        throw new InputError(
          `The agent ${identity.label} returned a promise, which cannot be awaited here. ${advice}`,
        );
      },
      async later() {
        const problem =
          `in period ${period}, its promise did not settle within the time limit of ${timeLimit} s. ` +
          'Look for a promise that is never resolved, or raise --time-limit.';
        const timer = setInterval(
          () => {
            if (++ticks === mostTicks)
              fail(new OverdueError(identity, problem, { cause: placedAt(origin, problem) }));
          },
          (timeLimit * 1000) / mostTicks,
        );
        giveWait(identity);
        try {
          await settled;
        } finally {
          clearInterval(timer);
          giveWait(undefined);
          expectPromises();
        }
      },
    };
  }
}

/** An error with the stack of another. */
const placedAt = ({ stack }: Error, message: string, options?: ErrorOptions): Error =>
  Object.assign(new Error(message, options), { stack });

/** What a promise rejects with may have come from deep in a package, and then has no line of the agent's. */
function blame(identity: PluginIdentity, thrown: unknown, period: number, origin: Error): Error {
  if (thrown instanceof CacheError) return thrown;
  const own = thrownBy(identity, thrown, period);
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const placed = thrownBy(identity, placedAt(origin, message, { cause: thrown }), period);
  return userFrames(own).length === 0 && userFrames(placed).length > 0 ? placed : own;
}
