import { createHash } from 'node:crypto';
import { appendFileSync, closeSync, existsSync, fstatSync, mkdirSync, openSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { InputError } from '../../../engine/errors.js';
import { JOURNAL_FILE } from '../../common/output.js';
import { reasonOf } from '../files/whole-file.js';
import { readText, wholeLines } from './file-lines.js';
import type { Job, JournalPage } from '../../common/trials/job.js';
import {
  asKnownTo,
  HEADER_START,
  headerLine,
  mismatch,
  parseJson,
  readHeader,
  type Origin,
} from './journal-header.js';

/** Where a result lies in the file, and which release made it. */
interface Place {
  readonly start: number;
  readonly end: number;
  readonly version: string;
}

const CONFIRMED_TRIALS = 5;

const lineSchema = z.object({
  batch: z.string(),
  index: z.int().min(0),
  result: z.unknown(),
  /** Left out when it is the header's. */
  version: z.string().optional(),
});

/** Names a batch by all that decides its results, so that batches may come in any order, or not at all. */
function batchName({ kind, setup, entries }: Job): string {
  const plugins = entries.map(({ role, label, choice, digest }) => [role, label, choice, digest]);
  return createHash('sha256')
    .update(JSON.stringify([kind, setup, plugins]))
    .digest('hex')
    .slice(0, 20);
}

/** A few of the items, from the first to the last. */
function spreadOver<Item>(items: readonly Item[]): Set<Item> {
  const step = (items.length - 1) / (CONFIRMED_TRIALS - 1);
  return new Set(Array.from({ length: CONFIRMED_TRIALS }, (_, at) => items[Math.round(at * step)]));
}

/** Finished trials as JSON Lines. The file is made with the first of them, and only ever added to. */
export class Journal {
  private readonly path: string;
  /** Results by batch and index. They stay on disk until they are folded. */
  private readonly earlier = new Map<string, Map<number, Place>>();
  private descriptor: number | undefined;
  private header: Origin | undefined;
  private failure: InputError | undefined;

  private constructor(
    private readonly folder: string,
    private readonly origin: Origin,
  ) {
    this.path = join(folder, JOURNAL_FILE);
  }

  /** Throws an InputError, and changes nothing, if the folder holds a journal of another origin. */
  static open(folder: string, origin: Origin): Journal {
    const journal = new Journal(folder, origin);
    try {
      journal.attempt(() => mkdirSync(folder, { recursive: true }));
      if (existsSync(journal.path)) journal.scan();
    } catch (error) {
      journal.close();
      throw error;
    }
    return journal;
  }

  page(job: Job): JournalPage {
    const batch = batchName(job);
    const places = this.earlier.get(batch) ?? new Map<number, Place>();
    return {
      has: (index) => places.has(index),
      countBelow: (end) => [...places.keys()].filter((index) => index < end).length,
      read: (index) => this.read(places.get(index)!),
      append: (from, results) => this.append(batch, from, results),
      confirm: (rerun) => this.confirm([...places], rerun),
    };
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private file(): number {
    return (this.descriptor ??= this.attempt(() => openSync(this.path, 'a+')));
  }

  private scan(): void {
    const opening = readText(this.file(), 0, HEADER_START.length);
    if (!HEADER_START.startsWith(opening)) this.acceptHeader(opening);
    let whole = 0;
    for (const { text, start, end } of wholeLines(this.file())) {
      whole = end;
      this.header ??= this.acceptHeader(text);
      // The trial of a damaged line is simply run again.
      const { data: line } = lineSchema.safeParse(parseJson(text));
      if (line?.result === undefined) continue;
      const { batch, index, version = this.header.version } = line;
      const places = this.earlier.get(batch) ?? new Map<number, Place>();
      this.earlier.set(batch, places.set(index, { start, end, version }));
    }
    if (fstatSync(this.file()).size === whole) return;
    // What follows the last newline was cut short. Windows cannot truncate a file that is open for appending.
    this.close();
    this.attempt(() => truncateSync(this.path, whole));
  }

  private acceptHeader(line: string): Origin {
    const header = readHeader(line);
    if (!header) throw this.refusal('is not one that this version of chainmarket can read');
    const reason = mismatch(header, this.origin);
    if (reason) throw this.refusal(`${reason}. To carry on, run the command as it was`);
    return header;
  }

  private async confirm(
    places: readonly (readonly [number, Place])[],
    rerun: (index: number) => Promise<unknown>,
  ): Promise<void> {
    for (const other of new Set(places.map(([, { version }]) => version))) {
      if (other === this.origin.version) continue;
      for (const [index, place] of spreadOver(places.filter(([, { version }]) => version === other))) {
        const stored = this.read(place);
        if (isDeepStrictEqual(asKnownTo(stored, await rerun(index)), stored)) continue;
        throw this.refusal(
          `is from chainmarket ${other}, and ${this.origin.version} gives other numbers for its trials. ` +
            `To carry on, install ${other}`,
        );
      }
    }
  }

  private refusal(reason: string): InputError {
    return new InputError(
      `The journal ${this.path} ${reason}. ` +
        `To start afresh, give another --out than ${this.folder}, or delete the journal.`,
    );
  }

  private read({ start, end }: Place): unknown {
    return lineSchema.parse(JSON.parse(readText(this.file(), start, end))).result;
  }

  private append(batch: string, from: number, results: readonly unknown[]): void {
    // A write that failed may have left half a line, which nothing must follow.
    if (this.failure) throw this.failure;
    if (results.length === 0) return;
    const opening = this.header ? '' : headerLine(this.origin);
    this.header ??= this.origin;
    const version = this.header.version === this.origin.version ? undefined : this.origin.version;
    const lines = results.map(
      (result, at) => `${JSON.stringify({ batch, index: from + at, result, version })}\n`,
    );
    const file = this.file();
    this.attempt(() => appendFileSync(file, opening + lines.join('')));
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      this.failure = new InputError(
        `Cannot write ${this.path}: ${reasonOf(cause)}. Make room there and run the command again, or choose another --out.`,
        { cause },
      );
      throw this.failure;
    }
  }
}
