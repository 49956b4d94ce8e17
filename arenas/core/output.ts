import { z } from 'zod';
import type { Notice } from './notice.js';
import { flag, optionTable } from './option-table.js';

/** Where a command saves its result. */
export interface OutputOptions {
  /** A folder for `result.json`, CSV tables, `report.html`, SVG charts and the journal of finished trials. */
  readonly out?: string;
  /** The command line to show at the end of the report. */
  readonly commandLine?: string;
  /** The hash that each plugin or trader file is expected to have, by its path. One that differs gets a notice. */
  readonly fileHashes?: Readonly<Record<string, string>>;
}

/** Which code made a result. */
export interface Provenance {
  /** The version of chainmarket. */
  readonly version: string;
  /** A hash of its installed code, or `null` in a browser. */
  readonly build: string | null;
  /** The hash of each plugin file, with the local code that it loads, by its path. */
  readonly files: Readonly<Record<string, string>>;
  /** The options that `config` does not show, if there were any. `null` stands for an object given in code. */
  readonly options?: Readonly<Record<string, unknown>>;
}

/** What every result starts with. */
export interface ResultHeader<Command extends string> {
  /** The version of this JSON format. */
  readonly format: 1;
  /** The command that made it. */
  readonly command: Command;
  /** Why its figures may mislead. An ordinary run has none. */
  readonly notices: readonly Notice[];
  /** Which code made it. A result that 0.1.0 saved lacks this. */
  readonly provenance: Provenance;
}

/** Any command's result, with the configuration that it ran with. */
export type SavedResult = ResultHeader<string> & { readonly config: unknown };

export const outputOptions = optionTable<OutputOptions>()({
  out: flag('--out <dir>', 'save result.json, CSV tables, report.html and SVG charts', {
    schema: z.string().optional(),
    group: 'Output:',
    isPath: true,
  }),
  commandLine: { schema: z.string().optional() },
  fileHashes: { schema: z.record(z.string(), z.string()).optional() },
});

export const RESULT_FILE = 'result.json';
export const PAGE_FILE = 'report.html';
export const REPLAY_FILE = 'replay.html';
export const JOURNAL_FILE = 'journal.jsonl';

/** The path of a file in the output folder. */
export const pathIn = (out: string, name: string): string => `${out.replace(/\/+$/, '')}/${name}`;
