import { z } from 'zod';
import type { Notice } from './notices/notice.js';
import { folderProblem } from '../node/files/folder-problem.js';
import type { Summary } from './summary/summary.js';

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

/** What a command's work gives. The summary is made only if a report is wanted. */
export interface Finished<Result> {
  readonly result: Result;
  readonly summarize: () => Summary;
}

/** What {@link withOutput} adds to a command's options. */
export interface InFolder {
  /** To be called before a journal is opened in the folder. */
  readonly beforeJournal?: () => void;
}

/**
 * Does a command's work and, if a folder was given, saves its result and report there. The folder is locked
 * throughout. Others' files in it are moved aside as late as can be, so that a refused command moves nothing.
 */
export async function withOutput<
  Options extends OutputOptions & { readonly traders?: unknown },
  Result extends ResultHeader<string> & { readonly config: unknown },
>(
  options: Options,
  command: Result['command'],
  work: (options: Options & InFolder) => Promise<Finished<Result>>,
): Promise<Result> {
  const { out, commandLine, traders } = options;
  if (out === undefined) return (await work(options)).result;
  const { lockFolder } = await import('../node/files/folder-lock.js');
  const { journalOwner, moveAside } = await import('../node/files/move-aside.js');
  let moved: Notice[] | undefined;
  const makeRoom = (): Notice[] =>
    (moved ??= moveAside(out, command, typeof traders === 'string' ? traders : undefined));

  const release = await lockFolder(out);
  try {
    // The command's own journal may yet refuse it.
    const beforeJournal = (): void => void (journalOwner(out) === command || makeRoom());
    const { result, summarize } = await work({ ...options, beforeJournal });
    const notices = [...result.notices, ...makeRoom()];
    // The charting library loads only now.
    const { saveReport } = await import('../node/files/save-report.js');
    // result.json has the same bytes whatever the folder held, so only the page and the caller hear of a move.
    await saveReport(out, result, summarize(), commandLine, notices);
    return { ...result, notices };
  } finally {
    release();
  }
}
