import { randomUUID } from 'node:crypto';
import { closeSync, createReadStream, openSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../../engine/index.js';
import { count } from '../../core/format.js';
import type { Files, RawFile, RawText } from '../../core/host.js';
import { decodePieces } from '../../trader-files/decode.js';
import { reasonOf } from './error-reason.js';
import { kindOf, unpackFirst, unreadable } from './read-bytes.js';
import { encodings } from './read-traders.js';
import { openNameless, piecesOf } from './whole-file.js';

const CHECK_MEMORY_EVERY = 1 << 13;
/** Tables grow by doubling, which for a moment takes about this many more bytes for each entry. */
const BYTES_TO_GROW = 80;
/** The share of the heap beyond which V8 may give up. */
const USABLE = 0.8;
/** A little less than a Map can hold. */
const MOST_HELD = 16_000_000;

/** The limit on long-lived objects. V8 reports it only together with the room for new ones, which varies by release. */
function heapLimit(): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`;
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1);
  return Math.min(getHeapStatistics().heap_size_limit, given ? Number(given[1]) * 2 ** 20 : Infinity);
}

/** A file of orders as text that can be read more than once. A pipe, a gzip file or a sheet is first copied to a scratch file. */
export class NodeRawFile implements RawFile {
  private readonly descriptors: number[] = [];

  constructor(private readonly options: Parameters<Files['rawFile']>[0]) {}

  async open(): Promise<RawText> {
    const { file } = this.options;
    try {
      const stats = statSync(file);
      if (stats.isDirectory())
        throw new InputError(`${file} is a folder. Give the path of a file of orders.`);
      if (stats.isFile()) return await this.textOf(piecesOf(this.kept(openSync(file, 'r'))));
      const copy = this.scratch();
      await copy.fill(createReadStream(file));
      return await this.textOf(copy.pieces);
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

  readonly checkMemory = (held: number): void => {
    if (held % CHECK_MEMORY_EVERY !== 0) return;
    const { file } = this.options;
    const fix = 'Split it, or keep a part of it with --where';
    if (held > MOST_HELD) throw new InputError(`${file} has more than ${count(MOST_HELD)} orders. ${fix}.`);
    const used = getHeapSpaceStatistics()
      .filter(({ space_name }) => !space_name.startsWith('new_'))
      .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
    if (used + BYTES_TO_GROW * held < USABLE * heapLimit()) return;
    const megabytes = Math.round(heapLimit() / 2 ** 20);
    throw new InputError(
      `${file} is too large for the ${count(megabytes)} MB of memory that Node may use. ` +
        `${fix}, or allow more with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}.`,
    );
  };

  close(): void {
    for (const descriptor of this.descriptors) closeSync(descriptor);
  }

  private async textOf(pieces: Iterable<Buffer>, unpacked = false): Promise<RawText> {
    const { file, encoding, sheet } = this.options;
    const [first = Buffer.alloc(0)] = pieces;
    const kind = kindOf(first);
    if (kind === 'gzip' && !unpacked) {
      const copy = this.scratch();
      await pipeline(pieces, createGunzip(), copy.fill);
      return this.textOf(copy.pieces, true);
    }
    if (kind === 'zip') return this.sheetOf(Buffer.concat([...pieces]));
    if (kind === 'gzip') throw new InputError(`${file} was compressed twice. Unpack it once with gunzip.`);
    if (kind === 'xls')
      throw new InputError(
        `${file} is an old or password-protected Excel workbook. Save it as .xlsx, with no password, or as CSV.`,
      );
    if (kind) throw new InputError(`${file} ${unpackFirst(kind)}`);
    if (sheet !== undefined)
      throw new InputError(`${file} is not a workbook, so it has no sheets. Leave out --sheet.`);
    return decodePieces(file, pieces, encoding, encodings);
  }

  private async sheetOf(bytes: Buffer): Promise<RawText> {
    const { file } = this.options;
    const [{ openZip }, { readSheet }] = await Promise.all([
      import('./zip.js'),
      import('../../import/workbook/workbook.js'),
    ]);
    const copy = this.scratch();
    try {
      const about = await readSheet(this.options, await openZip(bytes), copy.write, this.checkMemory);
      return { ...about, text: (await decodePieces(file, copy.pieces, undefined, encodings)).text };
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      throw new InputError(
        `${file} is a zip archive, but not a readable .xlsx workbook (${(cause as Error).message.replace(/\.(?: .*)?$/, '')}). ` +
          'Unpack it, or save its sheet as CSV.',
        { cause },
      );
    }
  }

  private kept(descriptor: number): number {
    this.descriptors.push(descriptor);
    return descriptor;
  }

  private scratch(): {
    write: (data: string | Buffer) => void;
    fill: (source: AsyncIterable<Buffer>) => Promise<void>;
    pieces: Iterable<Buffer>;
  } {
    const attempt = <Result>(action: () => Result): Result => {
      try {
        return action();
      } catch (cause) {
        throw new InputError(
          `Cannot keep a copy of ${this.options.file} in ${tmpdir()}: ${reasonOf(cause)}. Set TMPDIR to a folder with room.`,
          { cause },
        );
      }
    };
    const descriptor = this.kept(attempt(() => openNameless(join(tmpdir(), `chainmarket-${randomUUID()}`))));
    const write = (data: string | Buffer): void => attempt(() => writeFileSync(descriptor, data));
    const fill = async (source: AsyncIterable<Buffer>): Promise<void> => {
      for await (const piece of source) write(piece);
    };
    return { write, fill, pieces: piecesOf(descriptor) };
  }
}
