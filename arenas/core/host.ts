import type { ReadOptions } from './markets/read-options.js';
import type { Notice } from './notice.js';
import type { ResultHeader } from './output.js';
import type { PluginSource } from './plugins/source.js';
import type { TrialRunner } from './trials/trial.js';
import type { Trader } from '../../sdk/index.js';
import type { ChoiceFor, PluginHandle } from './plugins/handle.js';
import type { AgentChoice } from './plugins/choice.js';

/** What a file is to the command, and its path if it has one. */
export type FileRole = readonly [role: string, path: string | null | undefined];

/** A file that appears whole, once it is finished, or not at all. */
export interface OutputFile {
  write(text: string): void;
  finish(): void;
}

/** A trader file's traders, in the order of its rows, with its `owner` and `agent` columns if it has them. */
export interface TraderFile {
  readonly traders: Trader[];
  readonly owners?: readonly string[];
  readonly agents?: readonly string[];
}

/** What a workbook's sheet knows of its columns, by their places, and its text cannot show. */
export interface Sheet {
  /** Those that hold anything. */
  readonly filled: ReadonlySet<number>;
  /** Those with a number cell such as 1.234, whose point is no thousands separator. */
  readonly pointed: ReadonlySet<number>;
  /** Those whose long numbers were rounded, with the name of one such cell. */
  readonly rounded: ReadonlyMap<number, string>;
}

/** The text of a file of orders, which can be gone through more than once. */
export interface RawText {
  readonly text: Iterable<string>;
  readonly sheet?: Sheet;
  /** Refuses ids that a guessed encoding may have garbled. */
  readonly checkIds?: (ids: readonly string[]) => Promise<void>;
  readonly notices?: readonly Notice[];
}

export interface RawFile {
  open(): Promise<RawText>;
  /** Refuses the file before memory runs out. Call it whenever the number of things held for the file has grown by one. */
  readonly checkMemory: (held: number) => void;
  close(): void;
}

export interface Files {
  /** The host adds any notices about the file to the result's header. */
  readTraders(path: string, options: ReadOptions): Promise<TraderFile>;
  rawFile(options: { file: string; encoding?: string; sheet?: string }): Promise<RawFile>;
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
  /** Whether it wants the `replays` of what is played. Recording a market takes time. */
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

/** Describes plugins one after another. A folder of agents stands for those in it. */
export async function describeAll<Kind extends 'agent' | 'mechanism'>(
  { trials, plugins }: Host,
  role: Kind,
  choices: readonly ChoiceFor<Kind>[],
): Promise<PluginHandle<ChoiceFor<Kind>>[]> {
  const handles = [];
  for (const choice of role === 'agent' ? plugins.expandFolders(choices as AgentChoice[]) : choices)
    handles.push(await trials.describe(role, choice as ChoiceFor<Kind>));
  return handles;
}
