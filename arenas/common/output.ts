import { z } from 'zod';
import type { Notice } from './notices/notice.js';

/** Where a command saves its result. */
export interface OutputOptions {
  /** A folder for `result.json`, CSV tables, `report.html`, SVG charts and the journal of finished trials. */
  readonly out?: string;
  /** The command line to show at the end of the report. */
  readonly commandLine?: string;
}

/** What every result starts with. */
export interface ResultHeader<Command extends string> {
  /** The version of this JSON format. */
  readonly format: 1;
  /** The command that made it. */
  readonly command: Command;
  /** Why its figures may mislead. An ordinary run has none. */
  readonly notices: readonly Notice[];
}

/** The fields of OutputOptions, for a command's own schema. */
export const outputOptionsShape = { out: z.string().optional(), commandLine: z.string().optional() };

export const RESULT_FILE = 'result.json';
export const PAGE_FILE = 'report.html';
export const JOURNAL_FILE = 'journal.jsonl';

/** The path of a file in the output folder. */
export const pathIn = (out: string, name: string): string => `${out.replace(/\/+$/, '')}/${name}`;
