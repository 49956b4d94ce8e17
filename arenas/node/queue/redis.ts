import type * as BullMQ from 'bullmq';
import type { ChainableCommander, Redis, RedisOptions } from 'ioredis';
import { InputError } from '../../../engine/index.js';
import { publicAddress } from './address.js';
import { refusalBy } from './refusals.js';

const CONNECT_SECONDS = 8;

/** The optional packages that a queue needs. */
export async function loadQueuePackages(): Promise<{ bullmq: typeof BullMQ; Redis: typeof Redis }> {
  try {
    const [bullmq, ioredis] = await Promise.all([import('bullmq'), import('ioredis')]);
    return { bullmq, Redis: ioredis.Redis };
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new InputError('A queue needs two more packages. Run: npm install bullmq ioredis');
  }
}

function isUtf8(encoded: string): boolean {
  try {
    decodeURIComponent(encoded);
    return true;
  } catch {
    return false;
  }
}

/** The address as ioredis must have it: it uses TLS only if `rediss` is in lower case. */
function normalAddress(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const wellFormed =
    url && /^rediss?:$/.test(url.protocol) && url.hostname && /^(\/\d*)?$/.test(url.pathname);
  if (wellFormed && !url.hash && !url.search.includes('@') && isUtf8(address)) return url.href;
  // Nothing of it is shown: in a malformed address, any part may be the password.
  throw new InputError(
    'Cannot read the address of the queue. Write redis://HOST:PORT or redis://:PASSWORD@HOST:PORT, ' +
      'with characters such as # / ? % in a password percent-encoded as UTF-8: % is %25, and é is %C3%A9.',
  );
}

/** The error for a server that could not be used from the start. */
export function unusable(where: string, error: unknown): InputError {
  const { message, code } = error as NodeJS.ErrnoException;
  return (
    refusalBy(where, error) ??
    new InputError(`Cannot reach Redis at ${where} (${code ?? message}). Start it, or check the address.`)
  );
}

/** Connects at once or throws an InputError. `options` hold from then on. */
export async function connect(address: string, options: RedisOptions): Promise<Redis> {
  const normal = normalAddress(address);
  const { Redis } = await loadQueuePackages();
  // The ready check runs INFO, which not every user may.
  const redis = new Redis(normal, { ...(options as object), lazyConnect: true, enableReadyCheck: false });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('no answer')), CONNECT_SECONDS * 1000);
      redis.on('error', reject);
      redis.connect().then(resolve, reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    const { code } = error as NodeJS.ErrnoException;
    if (/CERT|UNABLE_TO_VERIFY/.test(code ?? '')) {
      throw new InputError(
        `The TLS certificate of Redis at ${publicAddress(address)} is not trusted (${code}). ` +
          'If your own authority signed it, name that certificate in NODE_EXTRA_CA_CERTS.',
      );
    }
    throw unusable(publicAddress(address), error);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs a transaction, and rejects if any of its commands fails. */
export async function execute(transaction: ChainableCommander): Promise<void> {
  for (const [error] of (await transaction.exec()) ?? []) if (error) throw error;
}

/** The server's clock, which all machines share. */
export async function serverSeconds(redis: Redis): Promise<number> {
  return Number((await redis.time())[0]);
}
