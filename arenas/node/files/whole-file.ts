import { randomBytes } from 'node:crypto';
import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  readFileSync,
  readSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { holdSignals } from '../interruption.js';
import { reasonOf } from './error-reason.js';

const PIECE = 1 << 16;

/** Opens a new file and takes its name away, so that nothing is left of it however the process ends. */
export function openNameless(path: string): number {
  const descriptor = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return descriptor;
}

/** An open file's bytes, which can be gone through more than once. */
export const piecesOf = (descriptor: number): Iterable<Buffer> => ({
  *[Symbol.iterator]() {
    for (let at = 0; ;) {
      const piece = Buffer.allocUnsafe(PIECE);
      const size = readSync(descriptor, piece, 0, PIECE, at);
      if (size === 0) return;
      yield piece.subarray(0, size);
      at += size;
    }
  },
});

/**
 * A file that appears whole or not at all. Until it is finished, its text is kept in a file with no name.
 * A handler for Ctrl-C could not remove a named one: none runs while a market keeps the process busy.
 */
export class WholeFile {
  /** Where a link leads, since renaming onto the link would replace it. Undefined for a device or a pipe. */
  private readonly target: string | undefined;
  private readonly descriptor: number;
  private pending = '';
  private flushed = false;
  private closed = false;

  constructor(private readonly path: string) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    // A device or a pipe, such as /dev/null, must be written to and never replaced.
    const direct = existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path));
    if (!direct) this.target = existing ? this.attempt(() => realpathSync(path)) : path;
    this.descriptor = this.attempt(() => {
      mkdirSync(dirname(path), { recursive: true });
      return direct ? openSync(path, 'w') : openNameless(`${this.target}.${randomBytes(4).toString('hex')}`);
    });
  }

  write(text: string): void {
    if (this.pending.length >= PIECE) this.flush();
    this.pending += text;
  }

  finish(): void {
    const { target } = this;
    if (target === undefined) this.flush();
    else this.attempt(() => this.publish(target));
    this.attempt(() => this.abandon());
  }

  /** Drops what was written, unless the file was finished. */
  abandon(): void {
    if (this.closed) return;
    this.closed = true;
    closeSync(this.descriptor);
  }

  private publish(target: string): void {
    const draft = `${target}.${process.pid}.partial`;
    // Only a long copy gives Ctrl-C the time to leave the draft behind.
    if (this.flushed) holdSignals();
    try {
      const descriptor = openSync(draft, 'w');
      try {
        for (const piece of piecesOf(this.descriptor)) writeFileSync(descriptor, piece);
        writeFileSync(descriptor, this.pending);
      } finally {
        // A network drive may report a full disk only now. Windows cannot move a file that is open.
        closeSync(descriptor);
      }
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  private flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.pending));
    this.pending = '';
    this.flushed = true;
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new InputError(`Cannot write ${this.path}: ${reasonOf(error)}. Choose another path.`, {
        cause: error,
      });
    }
  }
}

export function writeWhole(path: string, text: string): void {
  const file = new WholeFile(path);
  try {
    file.write(text);
    file.finish();
  } finally {
    file.abandon();
  }
}

export function contentOf(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? readFileSync(path, 'utf8') : undefined;
  } catch {
    return undefined;
  }
}
