import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../engine/index.js';
import type { Finished } from '../../arena.js';
import type { Notice } from '../../core/notice.js';
import type { SavedResult } from '../../core/output.js';
import { VERSION, BUILD } from '../installation.js';
import type { Origin } from '../journal/journal-header.js';
import { Journal } from '../journal/journal.js';
import { lockFolder } from './folder-lock.js';
import { folderProblem } from './folder-problem.js';
import { journalOwner, moveAside, othersFiles } from './move-aside.js';
import { saveReport } from './save-report.js';

/** A locked output folder. Other files are moved aside as late as possible, so a refused command moves nothing. */
export class OutputFolder {
  private moved: Notice[] | undefined;

  private constructor(
    private readonly path: string,
    private readonly command: string,
    private readonly input: string | undefined,
    readonly release: () => void,
  ) {}

  /** Locks the folder. An unusable one is refused before any work. */
  static async take(path: string, command: string, input?: string): Promise<OutputFolder> {
    const problem = folderProblem(path);
    if (problem) throw new InputError(`out: cannot save in "${path}": ${problem}. Choose another folder.`);
    return new OutputFolder(path, command, input, await lockFolder(path));
  }

  journal(origin: Omit<Origin, 'version' | 'build'>): Journal {
    // The command may still be refused because its own journal does not match.
    if (journalOwner(this.path) !== this.command) this.makeRoom();
    return Journal.open(this.path, { version: VERSION, build: BUILD, ...origin });
  }

  save<Result extends SavedResult>(
    { result, summarize, replays }: Finished<Result>,
    commandLine?: string,
  ): Result {
    const notices = [...result.notices, ...this.makeRoom()];
    // result.json has the same bytes whatever the folder held, so only the page and the caller are told about a move.
    saveReport(this.path, result, summarize(), commandLine, notices, replays, this.input);
    return { ...result, notices };
  }

  /** The real paths of the files that {@link makeRoom} would move. */
  leaving(): string[] {
    const folder = realpathSync.native(this.path);
    return othersFiles(folder, this.command).names.map((name) => join(folder, name));
  }

  /** Comes before anything is written, since a file of the user's choice may lie in the folder. */
  makeRoom(): Notice[] {
    return (this.moved ??= moveAside(this.path, this.command, this.input));
  }
}
