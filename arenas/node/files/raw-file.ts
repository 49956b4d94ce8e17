import {
  closeSync,
  createReadStream,
  createWriteStream,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../../engine/index.js';
import { decodePieces } from '../../trader-files/decode.js';
import { kindOf, unreadable } from './read-bytes.js';
import { encodings } from './read-traders.js';
import { reasonOf } from './error-reason.js';
import type { Files, RawFile, RawText } from '../../core/host.js';

const PIECE = 1 << 16;

/** A file of orders as text that can be read more than once. A pipe or a gzip file is first copied to a scratch folder. */
export class NodeRawFile implements RawFile {
  private scratch: string | undefined;
  private readonly descriptors: number[] = [];

  constructor(private readonly options: Parameters<Files['rawFile']>[0]) {}

  async open(): Promise<RawText> {
    const { file } = this.options;
    try {
      const stats = statSync(file);
      if (stats.isDirectory())
        throw new InputError(`${file} is a folder. Give the path of a file of orders.`);
      return await this.textAt(stats.isFile() ? file : await this.copy(file, 'piped'));
    } catch (error) {
      const { code, message, syscall } = error as NodeJS.ErrnoException;
      if (code?.startsWith('Z_')) {
        throw new InputError(`${file} is a damaged gzip file: ${message}. Download or compress it again.`, {
          cause: error,
        });
      }
      throw syscall ? await unreadable(file, error, 'file') : error;
    }
  }

  close(): void {
    for (const descriptor of this.descriptors) closeSync(descriptor);
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }

  private async textAt(path: string, unpacked = false): Promise<RawText> {
    const { file, encoding, sheet } = this.options;
    const pieces = this.piecesOf(path);
    const [first = Buffer.alloc(0)] = pieces;
    const kind = kindOf(first);
    if (kind === 'gzip' && !unpacked) return this.textAt(await this.copy(path, 'unpacked'), true);
    if (kind === 'zip') return (await import('./workbook.js')).readSheet(file, readFileSync(path), sheet);
    if (kind === 'gzip') throw new InputError(`${file} was compressed twice. Unpack it once with gunzip.`);
    if (kind)
      throw new InputError(
        `${file} is an old or password-protected Excel workbook. Save it as .xlsx, with no password, or as CSV.`,
      );
    if (sheet !== undefined)
      throw new InputError(`${file} is not a workbook, so it has no sheets. Leave out --sheet.`);
    return decodePieces(file, pieces, encoding, encodings);
  }

  private piecesOf(path: string): Iterable<Buffer> {
    const descriptor = openSync(path, 'r');
    this.descriptors.push(descriptor);
    return {
      *[Symbol.iterator]() {
        for (let at = 0; ;) {
          const piece = Buffer.allocUnsafe(PIECE);
          const size = readSync(descriptor, piece, 0, PIECE, at);
          if (size === 0) return;
          yield piece.subarray(0, size);
          at += size;
        }
      },
    };
  }

  private async copy(path: string, how: 'piped' | 'unpacked'): Promise<string> {
    try {
      const copy = join((this.scratch ??= mkdtempSync(join(tmpdir(), 'chainmarket-'))), how);
      const steps = how === 'unpacked' ? [createGunzip()] : [];
      await pipeline([createReadStream(path), ...steps, createWriteStream(copy)]);
      return copy;
    } catch (error) {
      const { syscall } = error as NodeJS.ErrnoException;
      if (syscall !== 'write' && syscall !== 'mkdtemp') throw error;
      throw new InputError(
        `Cannot keep a copy of ${this.options.file} in ${tmpdir()}: ${reasonOf(error)}. Set TMPDIR to a folder with room.`,
        { cause: error },
      );
    }
  }
}
