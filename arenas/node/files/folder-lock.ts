import { closeSync, constants, fstatSync, mkdirSync, openSync, rmdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { reasonOf } from './error-reason.js';

type Release = () => void;

/** Makes `open` take a lock, on macOS and the BSDs. Node has no name for it. */
const O_EXLOCK = 0x20;
/** Some releases of Node pad an abstract socket's name to this length, and all must mean the same socket. */
const SOCKET_NAME_BYTES = 108;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Holds a name that only one listener can have: an abstract socket on Linux, a named pipe on Windows. */
async function holdName(folder: string): Promise<Release> {
  // While the folder is open, no other can get its number.
  const descriptor = openSync(folder, 'r');
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  const name = `chainmarket-out-${dev}-${ino}`;
  const path =
    process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(SOCKET_NAME_BYTES, '-');
  const server = createServer((socket) => socket.destroy()).unref();
  const release = (): void => {
    server.close();
    closeSync(descriptor);
  };
  try {
    await new Promise<void>((done, fail) => server.on('error', fail).listen({ path, exclusive: true }, done));
    return release;
  } catch (error) {
    release();
    throw error;
  }
}

function holdOpen(folder: string): Release {
  const descriptor = openSync(folder, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
  return () => closeSync(descriptor);
}

/** Returns the outermost folder that had to be made, if any. */
function makeFolder(folder: string): string | undefined {
  try {
    return mkdirSync(resolve(folder), { recursive: true });
  } catch (cause) {
    throw new InputError(`Cannot write ${folder}: ${reasonOf(cause)}. Choose another --out.`, { cause });
  }
}

function removeIfEmpty(folder: string, outermost: string): void {
  try {
    for (let path = resolve(folder); path.length >= outermost.length; path = dirname(path)) rmdirSync(path);
  } catch {
    // It holds something.
  }
}

/**
 * Keeps other commands on this machine out of a folder, or throws an InputError if one is in it.
 *
 * The operating system holds the lock, so it ends with the process. A lock file would remain after a kill, and one
 * that must be kept fresh would go stale while a long market keeps the process busy.
 */
export async function lockFolder(folder: string): Promise<Release> {
  const made = makeFolder(folder);
  let release: Release | undefined;
  try {
    release = /darwin|bsd/.test(process.platform) ? holdOpen(folder) : await holdName(folder);
  } catch (error) {
    // Any other error means that the system has no such lock, which is no reason to refuse the work.
    if (codeOf(error) === 'EADDRINUSE' || codeOf(error) === 'EAGAIN') {
      throw new InputError(
        `The folder ${folder} is in use by another chainmarket command. Wait for it to end, or give another --out.`,
      );
    }
  }
  return () => {
    if (made !== undefined) removeIfEmpty(folder, made);
    release?.();
  };
}
