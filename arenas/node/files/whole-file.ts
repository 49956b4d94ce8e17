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
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../../engine/index.js';
import { reasonOf } from './error-reason.js';

const CHUNK = 1 << 16;

/** A file that appears whole or not at all: it is written to a temporary file, and renamed at the end. */
export class WholeFile {
  /** Where a link leads, since renaming onto the link would replace it. */
  private readonly target: string;
  private readonly draft: string;
  private readonly descriptor: number;
  private pending = '';
  private closed = false;

  constructor(private readonly path: string) {
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    // A device or a pipe, such as /dev/null, must be written to and never replaced.
    const direct = existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path));
    this.target = existing && !direct ? this.attempt(() => realpathSync(path)) : path;
    this.draft = direct ? path : `${this.target}.${process.pid}.partial`;
    this.descriptor = this.attempt(() => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(this.draft, 'w');
    });
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= CHUNK) this.flush();
  }

  finish(): void {
    this.flush();
    // A network drive may report a full disk only now. Windows cannot move a file that is open.
    this.attempt(() => this.close());
    if (this.draft !== this.path) this.attempt(() => renameSync(this.draft, this.target));
  }

  /** Removes the draft, unless the file was finished. */
  abandon(): void {
    this.close();
    if (this.draft !== this.path) rmSync(this.draft, { force: true });
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    closeSync(this.descriptor);
  }

  private flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.pending));
    this.pending = '';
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
