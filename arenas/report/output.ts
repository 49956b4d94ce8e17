import { z } from 'zod';
import type { Notice } from '../notices.js';
import { folderProblem } from './folder-problem.js';
import type { Summary } from './summary.js';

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

const outSchema = z.string().superRefine((folder, context) => {
  const problem = folderProblem(folder);
  if (problem) context.addIssue(`cannot save in "${folder}": ${problem}. Choose another folder`);
});

/** The fields of OutputOptions, for a command's own schema. An unusable folder is refused before any work. */
export const outputOptionsShape = { out: outSchema.optional(), commandLine: z.string().optional() };

/** Saves the result and its report, if a folder was given. The charting library loads only then. */
export async function saveIfAsked(
  { out, commandLine }: OutputOptions,
  result: ResultHeader<string> & { readonly config: unknown },
  summarize: () => Summary,
): Promise<void> {
  if (out === undefined) return;
  const { saveReport } = await import('./save-report.js');
  await saveReport(out, result, summarize(), commandLine);
}
