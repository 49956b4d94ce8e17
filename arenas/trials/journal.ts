import { createHash } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
} from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { readText, wholeLines } from './file-lines.js';
import type { Job } from './job.js';
import { HEADER_START, headerLine, mismatch, parseJson, type Origin } from './journal-header.js';

/** One batch's part of a journal. */
export interface JournalPage {
  /** Whether an earlier command finished this trial. */
  has(index: number): boolean;
  countBelow(index: number): number;
  read(index: number): unknown;
  append(from: number, results: readonly unknown[]): void;
}

const lineSchema = z.object({ batch: z.string(), index: z.int().min(0), result: z.unknown() });

/** Names a batch by all that decides its results, so that batches may come in any order, or not at all. */
function batchName({ kind, setup, entries }: Job): string {
  const plugins = entries.map(({ role, label, choice, digest }) => [role, label, choice, digest]);
  return createHash('sha256')
    .update(JSON.stringify([kind, setup, plugins]))
    .digest('hex')
    .slice(0, 20);
}

/** Finished trials as JSON Lines. The file is made with the first of them, and only ever added to. */
export class Journal {
  private readonly path: string;
  /** Where each result lies. They stay on disk until they are folded. */
  private readonly earlier = new Map<string, Map<number, [start: number, end: number]>>();
  private descriptor: number | undefined;
  private hasHeader = false;

  private constructor(
    private readonly folder: string,
    private readonly origin: Origin,
  ) {
    this.path = join(folder, 'journal.jsonl');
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
    const places = this.earlier.get(batch) ?? new Map<number, [number, number]>();
    return {
      has: (index) => places.has(index),
      countBelow: (end) => [...places.keys()].filter((index) => index < end).length,
      read: (index) => lineSchema.parse(JSON.parse(readText(this.file(), ...places.get(index)!))).result,
      append: (from, results) =>
        this.write(results.map((result, at) => `${JSON.stringify({ batch, index: from + at, result })}\n`)),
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
    let whole = 0;
    for (const { text, start, end } of wholeLines(this.file())) {
      whole = end;
      if (start === 0) this.checkHeader(text);
      // The trial of a damaged line is simply run again.
      const { data: line } = lineSchema.safeParse(parseJson(text));
      if (line?.result === undefined) continue;
      const places = this.earlier.get(line.batch) ?? new Map<number, [number, number]>();
      this.earlier.set(line.batch, places.set(line.index, [start, end]));
    }
    this.hasHeader = whole > 0;
    const opening = readText(this.file(), 0, HEADER_START.length);
    if (!HEADER_START.startsWith(opening)) this.checkHeader(opening);
    // What follows the last newline was cut short by a kill.
    if (fstatSync(this.file()).size > whole) this.attempt(() => ftruncateSync(this.file(), whole));
  }

  private checkHeader(line: string): void {
    const reason = mismatch(line, this.origin);
    if (!reason) return;
    throw new InputError(
      `The journal ${this.path} ${reason}. To carry on, run the command as it was. ` +
        `To start afresh, give another --out than ${this.folder}, or delete the journal.`,
    );
  }

  private write(lines: readonly string[]): void {
    if (lines.length === 0) return;
    const text = (this.hasHeader ? '' : headerLine(this.origin)) + lines.join('');
    const file = this.file();
    this.attempt(() => appendFileSync(file, text));
    this.hasHeader = true;
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      const reason = (cause as Error).message.replace(/^\w+: |, \w+( '.*)?$/g, '');
      throw new InputError(`Cannot write ${this.path}: ${reason}. Choose another --out.`, { cause });
    }
  }
}
