import { createHash } from 'node:crypto';
import { appendFileSync, closeSync, existsSync, fstatSync, mkdirSync, openSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import { JOURNAL_FILE } from '../../core/output.js';
import { isSameResult } from '../../core/trials/same-result.js';
import { reasonOf } from '../files/error-reason.js';
import { releaseName } from '../installation.js';
import { parseJson } from '../parse-json.js';
import { readText, wholeLines } from './file-lines.js';
import type { Job, JournalPage } from '../../core/trials/job.js';
import { isFromFile } from '../../core/plugins/handle.js';
import { HEADER_START, headerLine, mismatch, readHeader, type Origin } from './journal-header.js';

/** Where a result lies in the file, and which release made it. */
interface Place {
  readonly start: number;
  readonly end: number;
  readonly release: string;
}

const CONFIRMED_TRIALS = 5;
const UNHASHED =
  'A plugin may read a file or use a package that has changed, ask a model without --cache, or depend on the clock';

const lineSchema = z.object({
  batch: z.string(),
  index: z.int().min(0),
  result: z.unknown(),
  /** `version` and `build` are left out when they are the header's. */
  version: z.string().optional(),
  build: z.string().optional(),
});

/** Names a batch by all that decides its results, so that batches may come in any order, or not at all. */
function batchName({ kind, setup, plugins }: Job): string {
  const names = plugins.map(({ role, config, choice, digest }) => [role, config.label, choice, digest]);
  return createHash('sha256')
    .update(JSON.stringify([kind, setup, names]))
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
      confirm: (rerun) => this.confirm(job, [...places], rerun),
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
      const { batch, index, version, build } = line;
      const release = releaseName(version === undefined ? this.header : { version, build });
      const places = this.earlier.get(batch) ?? new Map<number, Place>();
      this.earlier.set(batch, places.set(index, { start, end, release }));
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
    if (reason) throw this.refusal(`${reason}. To resume, run the command as it was`);
    return header;
  }

  private async confirm(
    { plugins }: Job,
    places: readonly (readonly [number, Place])[],
    rerun: (index: number) => Promise<unknown>,
  ): Promise<void> {
    const own = releaseName(this.origin);
    for (const other of new Set(places.map(([, { release }]) => release))) {
      // No hash covers the data that a plugin's file may read.
      if (other === own && !plugins.some(isFromFile)) continue;
      for (const [index, place] of spreadOver(places.filter(([, { release }]) => release === other))) {
        if (isSameResult(this.read(place), await rerun(index))) continue;
        throw this.refusal(
          other === own
            ? `has numbers that differ from what its trials give now. ${UNHASHED}. To resume, restore that`
            : `is from chainmarket ${other}, and ${own} gives different numbers for its trials. To resume, install ${other}`,
        );
      }
    }
  }

  private refusal(reason: string): InputError {
    return new InputError(
      `The journal ${this.path} ${reason}. ` +
        `To start again, give an --out other than ${this.folder}, or delete the journal.`,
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
    const { version, build } = this.origin;
    const release = releaseName(this.header) === releaseName(this.origin) ? {} : { version, build };
    const lines = results.map(
      (result, at) => `${JSON.stringify({ batch, index: from + at, result, ...release })}\n`,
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
