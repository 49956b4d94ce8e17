import type { MessagePort } from 'node:worker_threads';

/** Where programs' standard error goes. A child of the pool keeps its own for Node's crash messages. */
export const programErrors = { descriptor: 2 };

/** The cells that a program's owner and the launcher share. */
export const CELL = {
  /** Counts the owner's waits, so that the launcher can tell one from the next. */
  waits: 0,
  /** How long the wait under way may last, in milliseconds, or 0 between waits. */
  limit: 1,
  /** 1 once the launcher has sent the ProgramExit. */
  ended: 2,
} as const;

/** Asks the launcher to start a program, which it kills on any message to `port`. */
export interface Launch {
  readonly command: readonly string[];
  /** The descriptors of its standard input and output. The launcher closes them. */
  readonly stdio: readonly [number, number];
  readonly errorsTo: number;
  /** Counts the launcher's waits for the reader of standard error. All programs share it. */
  readonly stalls: Int32Array;
  readonly cells: Int32Array;
  readonly port: MessagePort;
}

/** The launcher's one message about a program. */
export interface ProgramExit {
  /** How it ended, as in "exited with code 1". */
  readonly how: string;
  readonly isClean: boolean;
  /** Whether it was killed because a wait passed its limit. */
  readonly wasOverdue: boolean;
  /** The end of its standard error. */
  readonly errors: string;
}
