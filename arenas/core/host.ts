import type { z } from 'zod';
import type { TraderRows } from '../trader-files/parse-traders.js';
import type { ReadOptions } from './markets/read-options.js';
import type { Notice } from './notice.js';
import type { ResultHeader } from './output.js';
import type { PluginSource } from './plugins/source.js';
import type { Reel } from '../report/recording/recording.js';
import type { Summary } from '../report/summary.js';
import type { TrialRunner } from './trials/trial.js';

/** What a file is to the command, and its path if it has one. */
export type FileRole = readonly [role: string, path: string | null | undefined];

/** A file that appears whole, once it is finished, or not at all. */
export interface OutputFile {
  write(text: string): void;
  finish(): void;
}

/** A trader file's traders, in the order of its rows, with its `owner` and `agent` columns if it has them. */
type TraderFile = Pick<TraderRows, 'traders' | 'owners' | 'agents'>;

export interface Files {
  /** The host adds any notices about the file to the result's header. */
  readTraders(path: string, options: ReadOptions): Promise<TraderFile>;
  /** A file's text, if it can be read. */
  read(path: string): string | undefined;
  create(path: string): OutputFile;
  remove(path: string): void;
  /**
   * Refuses an output that would replace an input, another output, or a file of a saved report.
   *
   * @param report - The paths that the command's own report will take.
   */
  checkDistinct(inputs: readonly FileRole[], outputs: readonly FileRole[], report?: readonly string[]): void;
}

/** All that an arena needs from outside, for one command. Node and the browser each have theirs. */
export interface Host {
  readonly plugins: PluginSource;
  readonly trials: TrialRunner;
  readonly files: Files;
  /** Whether it wants the `reels` of what is played. Recording a market takes time. */
  readonly records?: boolean;
  /**
   * The start of the command's result. The host may add notices of its own.
   *
   * @param unshown - Options that only this arena knows to be missing from its `config`.
   */
  header<Command extends string>(
    command: Command,
    notices?: readonly Notice[],
    unshown?: readonly string[],
  ): ResultHeader<Command>;
}

/** What an arena's work gives. The summary is made only if a report is wanted. */
export interface Finished<Result> {
  readonly result: Result;
  readonly summarize: () => Summary;
  /** For a host that `records`: a run's market, or each of an audit's examples. */
  readonly reels?: readonly Reel[];
}

/** One of the things that users do, which any host can run. */
export interface Arena<Options, Result extends ResultHeader<string>> {
  readonly command: Result['command'];
  readonly schema: z.ZodObject & z.ZodType<Options>;
  play(host: Host, options: Options): Promise<Finished<Result>>;
}
