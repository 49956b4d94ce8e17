import { closeSync, copyFileSync, existsSync, mkdirSync, openSync, readdirSync, renameSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import type { Notice } from '../../core/notice.js';
import { JOURNAL_FILE, PAGE_FILE, RESULT_FILE } from '../../core/output.js';
import { wholeLines } from '../journal/file-lines.js';
import { readHeader } from '../journal/journal-header.js';
import { parseJson } from '../parse-json.js';
import { isReportPage, listedFiles, uneditedFiles } from './report-folder.js';
import { contentOf } from './whole-file.js';
import { reasonOf } from './error-reason.js';

const EXAMPLE_FILE = /^example-\d+(-[a-z]+\.csv|\.sh)$/;
/** The names that a command's replays and agents take. */
const FIXED_NAMES: Record<string, RegExp | undefined> = {
  run: /^replay\.html$/i,
  exploit: /^(liar|equilibrium)-\d+\.ts$/i,
  audit: /^example-\d+-replay\.html$/i,
};

const commandSchema = z.string().regex(/^[a-z]{1,20}$/);
const resultSchema = z.object({ format: z.literal(1), command: commandSchema, config: z.object({}) });
// Only an audit's journal does not name its command.
const journalConfigSchema = z.object({ command: commandSchema.default('audit') });

/** The command whose journal is in the folder, if there is one that can be read. */
export function journalOwner(folder: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(join(folder, JOURNAL_FILE), 'r');
    const [{ text }] = wholeLines(descriptor);
    return journalConfigSchema.parse(readHeader(text)?.config).command;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The command whose result is in the folder, if there is one. */
const resultOwner = (folder: string): string | undefined =>
  resultSchema.safeParse(parseJson(contentOf(join(folder, RESULT_FILE)) ?? '')).data?.command;

/** Whether a path belongs to what a command with `--out` saved in its folder. */
export function isSavedOutput(path: string): boolean {
  const [folder, name] = [dirname(path), basename(path)];
  if (name === RESULT_FILE) return resultOwner(folder) !== undefined;
  if (name === JOURNAL_FILE) return journalOwner(folder) !== undefined;
  if (EXAMPLE_FILE.test(name)) return [resultOwner(folder), journalOwner(folder)].includes('audit');
  const page = contentOf(join(folder, PAGE_FILE)) ?? '';
  return name === PAGE_FILE ? isReportPage(page) : listedFiles(page).includes(name);
}

/** The files that a command would replace or would seem to have written, and the command that wrote them. */
export function othersFiles(folder: string, command: string): { names: string[]; author?: string } {
  const [result, page] = [RESULT_FILE, PAGE_FILE].map((name) => contentOf(join(folder, name)));
  const ofResult = resultOwner(folder);
  const ofJournal = journalOwner(folder);
  const names: string[] = [];
  if (result !== undefined && ofResult !== command) names.push(RESULT_FILE);
  if (page !== undefined && !(ofResult === command && isReportPage(page))) {
    names.push(PAGE_FILE, ...uneditedFiles(folder, page));
  }
  if (ofJournal !== undefined && ofJournal !== command) names.push(JOURNAL_FILE);
  // An audit's examples move with it. A user's files with such names move when an audit is about to write.
  if ([ofResult, ofJournal].includes('audit') !== (command === 'audit')) {
    names.push(...readdirSync(folder).filter((name) => EXAMPLE_FILE.test(name)));
  }
  const taken = readdirSync(folder).filter((name) => FIXED_NAMES[command]?.test(name));
  const own = taken.length > 0 ? uneditedFiles(folder, page ?? '') : [];
  names.push(...taken.filter((name) => !own.includes(name)));
  return {
    names: [...new Set(names)],
    author: [ofResult, ofJournal].find((owner) => owner !== undefined && owner !== command),
  };
}

/** Moves what is not the command's own into a new subfolder. A file that it reads, `input`, is only copied. */
export function moveAside(folder: string, command: string, input?: string): Notice[] {
  try {
    const { names, author } = othersFiles(folder, command);
    if (names.length === 0) return [];
    const stem = join(folder, `earlier-${author ?? 'files'}`);
    let aside = stem;
    for (let number = 2; existsSync(aside); number++) aside = `${stem}-${number}`;
    mkdirSync(aside);
    // The result and the page show who wrote the other files, so they move last, in case the process is killed.
    for (const name of [...names].reverse()) {
      const isInput = input !== undefined && resolve(input) === resolve(folder, name);
      (isInput ? copyFileSync : renameSync)(join(folder, name), join(aside, name));
    }
    const what = author ? `the output of an earlier ${author} command` : names.join(', ');
    const advice = names.includes(JOURNAL_FILE)
      ? ' To resume that command, give it this folder as its --out.'
      : '';
    const message = `${folder} held ${what}. Nothing was deleted: that is now in ${aside}.${advice}`;
    return [{ code: 'files-moved', message }];
  } catch (cause) {
    const message = `Cannot move the earlier files in ${folder} aside: ${reasonOf(cause)}. Choose another --out.`;
    throw new InputError(message, { cause });
  }
}
