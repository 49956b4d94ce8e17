import type { PluginIdentity } from '../errors.js';

/** A kind of work that a plugin has put off, and that cannot run before its market is over. */
export type Deferral = 'promise or timer' | 'file';

/** Diagnostics that only some platforms offer. Without them, faults are explained less well. */
export interface Platform {
  /** Reports deferred work as it is set up, while the watch is enabled. */
  watchDeferrals(report: (deferral: Deferral) => void): { enable(): void; disable(): void };
  /** Tells an agent's callbacks and promises from those of the program around it, which runs while a market waits. */
  callbacks: {
    follow<Result>(plugin: PluginIdentity | undefined, work: () => Result): Result;
    owner(): PluginIdentity | undefined;
  };
  /** The lines of a thrown error's stack that lie in the user's own files, such as `at ./agent.ts:7:13`. */
  userFrames(thrown: Error): string[];
}

/** The platform's diagnostics, which a host fills in as it loads. */
export const platform: Partial<Platform> = {};

export const userFrames = (thrown: Error): string[] => platform.userFrames?.(thrown) ?? [];
