import type { Redis } from 'ioredis';
import { InputError } from '../../../engine/index.js';

const MEMORY_REMEDY =
  'Free some of its memory or raise its maxmemory, with maxmemory-policy set to noeviction.';

/** Says why Redis refused a command. Returns undefined for any other error, such as a lost connection. */
export function refusalBy(where: string, error: unknown): InputError | undefined {
  // A transaction that is refused lists the reasons.
  const { name, message } = (error as { previousErrors?: Error[] }).previousErrors?.[0] ?? (error as Error);
  if (name !== 'ReplyError') return undefined;
  // The error is not kept as a cause, and not quoted here: that of a refused AUTH may hold the password.
  if (/WRONGPASS|AUTH/.test(message)) {
    return new InputError(`Redis at ${where} refused the password. Give it as redis://:PASSWORD@HOST:PORT.`);
  }
  if (/\bOOM\b/.test(message)) {
    return new InputError(`Redis at ${where} is full, and refuses to store more. ${MEMORY_REMEDY}`);
  }
  const fix = /NOPERM|\bACL\b|user executing/.test(message)
    ? ' Give the user +@all -@dangerous, on the keys chainmarket:* and bull:chainmarket-trials:*.'
    : '';
  return new InputError(`Redis at ${where} refused a command: ${message.replace(/\.$/, '')}.${fix}`);
}

export const evictionError = (where: string): InputError =>
  new InputError(
    `Redis at ${where} evicts keys to stay within its memory, and so loses trials. ${MEMORY_REMEDY}`,
  );

/** How many keys the server has evicted since it started. Undefined if this user may not run INFO. */
export async function evictedKeys(redis: Redis): Promise<number | undefined> {
  // A lost connection fails again at the next step, which says so.
  const stats = await redis.info('stats').catch(() => undefined);
  return stats === undefined ? undefined : Number(/^evicted_keys:(\d+)/m.exec(stats)?.[1] ?? 0);
}

/** Rejects if the server is full. A full server refuses any SET, even this one, which stores nothing. */
export const checkRoom = (redis: Redis): Promise<unknown> => redis.set('chainmarket:no-such-key', '', 'XX');
