import type { Cached } from '../sdk/index.js';
import { CacheError, type PluginIdentity } from './errors.js';
import { seededIdentity } from './guard/ambient.js';
import { onBehalfOf } from './guard/turn.js';
import { promises } from './guard/waiting.js';

/** Keeps agents' answers, as JSON text. */
export interface AnswerStore {
  /**
   * Gives the stored answer, or else computes and stores it. Rejects with a CacheError if the store itself fails.
   *
   * @param onQueued - Called while another process computes it, which is not this agent's time.
   */
  answer(agent: string, key: string, compute: () => Promise<string>, onQueued: () => void): Promise<string>;
}

/** Describes a value that would not come back from JSON as it was. */
function notJson(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : String(value);
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return undefined;
  if (typeof value !== 'object') return value === undefined ? 'undefined' : `a ${typeof value}`;
  const prototype = Object.getPrototypeOf(value) as object | null;
  const isPlain = Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype);
  return isPlain ? undefined : `an instance of ${value.constructor.name}`;
}

/** A key's fields are sorted, so that their order makes no other question. A field that is undefined is left out. */
function jsonOf(whole: unknown, what: 'key' | 'answer'): string {
  return JSON.stringify(whole, function (this: Record<string, unknown>, field: string) {
    const value = this[field];
    if (value === undefined && field !== '' && !Array.isArray(this)) return undefined;
    const found = notJson(value);
    if (found) {
      throw new TypeError(
        `cached needs its ${what} to be JSON, but it ${value === whole || field === '' ? 'is' : 'holds'} ${found}. ` +
          'Use finite numbers, strings, booleans, null, arrays and plain objects.',
      );
    }
    if (what === 'answer' || typeof value !== 'object' || !value || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

/** Makes an agent's `cached`. An answer always passes through JSON, so that it is the same when it is reused. */
export function cachedFor(identity: PluginIdentity, name: string, store: AnswerStore | undefined): Cached {
  const fail = (thrown: unknown): void => promises.get(identity)?.fail(thrown);
  const renew = (): void => promises.get(identity)?.renew();

  return async <Answer>(key: unknown, compute: () => Answer | PromiseLike<Answer>): Promise<Answer> => {
    const question = jsonOf(key, 'key');
    if (typeof compute !== 'function')
      throw new TypeError('cached takes a key and a function, as in cached(key, () => ask(key)).');
    const computeJson = async (): Promise<string> => jsonOf(await compute(), 'answer');
    if (!store) return JSON.parse(await computeJson()) as Answer;

    // The agent's own Math.random must go on from the same place, whether or not this answer was stored.
    const computing = seededIdentity('agent', identity.label, ['cached', name, question]);
    promises.set(computing, { fail, renew });
    try {
      return JSON.parse(
        await store.answer(name, question, () => onBehalfOf(computing, computeJson), renew),
      ) as Answer;
    } catch (error) {
      // A full disk must end the command, though the agent may catch this and fall back on something else.
      if (error instanceof CacheError) fail(error);
      throw error;
    }
  };
}
