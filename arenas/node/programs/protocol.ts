import type { MessagePort } from 'node:worker_threads';

/** What the relay thread is asked to do. A program is known by its number. */
export type Request =
  | { readonly program: number; readonly start: readonly [command: string, ...args: string[]] }
  | { readonly program: number; readonly write: string }
  | { readonly program: number; readonly stop: 'input' | 'process' };

/** The last word of a program. */
export interface Ending {
  /** How it ended, as in "exited with code 1". */
  readonly how: string;
  readonly isClean: boolean;
}

/** What the relay thread reports. A line that is too long is `null`. */
export type Report = { readonly program: number } & (
  { readonly line: string | null } | { readonly errors: string } | { readonly ending: Ending }
);

export interface RelayData {
  readonly port: MessagePort;
  /** Counts the reports, so that a thread can wait for one. */
  readonly reports: Int32Array;
}
