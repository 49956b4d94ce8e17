import type { Redis } from 'ioredis';
import { InputError } from '../../../engine/index.js';

export const MEMORY_REMEDY =
  'Free some of its memory or raise its maxmemory, with maxmemory-policy set to noeviction.';

/** Whether Redis refused a command, or one in a transaction, for lack of memory. */
export function isOutOfMemory(error: unknown): boolean {
  const { message, previousErrors = [] } = error as Error & { previousErrors?: Error[] };
  return /\bOOM\b/.test(message) || previousErrors.some(isOutOfMemory);
}

export const fullError = (where: string): InputError =>
  new InputError(`Redis at ${where} is full, and refuses to store more. ${MEMORY_REMEDY}`);

export const evictionError = (where: string): InputError =>
  new InputError(
    `Redis at ${where} evicts keys to stay within its memory, and so loses trials. ${MEMORY_REMEDY}`,
  );

/** How many keys the server has evicted since it started. */
export async function evictedKeys(redis: Redis): Promise<number> {
  return Number(/^evicted_keys:(\d+)/m.exec(await redis.info('stats'))?.[1] ?? 0);
}

/** Rejects if the server is full. A full server refuses any SET, even this one, which stores nothing. */
export const checkRoom = (redis: Redis): Promise<unknown> => redis.set('chainmarket:no-such-key', '', 'XX');
