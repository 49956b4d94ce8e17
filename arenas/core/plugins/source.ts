import type { PluginIdentity } from '../../../engine/index.js';
import type { WaitSettings } from '../../../engine/internal.js';
import type { AgentChoice } from './choice.js';

export type Exports = Readonly<Record<string, unknown>>;

/** The agents that start a process for every play. */
export const programs = new WeakSet<object>();

/** A user's file, compiled once. */
export interface PluginFile {
  /** Runs the file and its local imports from the top, sharing no variable with an earlier run. */
  evaluate(identity: PluginIdentity, settings?: Readonly<Record<string, string>>): Promise<Exports>;
  /** The files beyond its bundle that it has loaded while it was evaluated, relative to its folder. */
  loaded(): string[];
}

/** Where users' own plugins come from. */
export interface PluginSource {
  exists(path: string): boolean;
  /** Replaces each folder by the entrants in it. */
  expandFolders(choices: readonly AgentChoice[]): AgentChoice[];
  prepared(file: string): Promise<PluginFile>;
  /** The globals that packages have added. Packages do not load again, so these must be kept after a play. */
  readonly lastingGlobals: ReadonlySet<string | symbol>;
  /** What every agent is loaded with, for when it waits. */
  readonly waiting?: WaitSettings;
}
