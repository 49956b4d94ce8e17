import type * as BullMQ from 'bullmq';
import type { Redis, RedisOptions } from 'ioredis';
import { InputError } from '../../../engine/index.js';
import { publicAddress } from './address.js';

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

/** Connects at once or throws an InputError. `options` hold from then on. */
export async function connect(address: string, options: RedisOptions): Promise<Redis> {
  const normal = normalAddress(address);
  const { Redis } = await loadQueuePackages();
  const redis = new Redis(normal, { ...(options as object), lazyConnect: true });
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
    // The error is not kept as a cause: that of a refused AUTH holds the password.
    const { message, code } = error as NodeJS.ErrnoException;
    if (/CERT|UNABLE_TO_VERIFY/.test(code ?? '')) {
      throw new InputError(
        `The TLS certificate of Redis at ${publicAddress(address)} is not trusted (${code}). ` +
          'If your own authority signed it, name that certificate in NODE_EXTRA_CA_CERTS.',
      );
    }
    throw new InputError(
      /NOAUTH|WRONGPASS|AUTH/.test(message)
        ? `Redis at ${publicAddress(address)} refused the password. Give it as redis://:PASSWORD@HOST:PORT.`
        : `Cannot reach Redis at ${publicAddress(address)} (${code ?? message}). Start it, or check the address.`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** The server's clock, which all machines share. */
export async function serverSeconds(redis: Redis): Promise<number> {
  return Number((await redis.time())[0]);
}
