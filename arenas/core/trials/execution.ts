import { z } from 'zod';
import { LIMITS } from '../../../engine/index.js';

/** How far a command has come. */
export interface Progress {
  /** The stage under way. */
  readonly title: string;
  /** Its finished trials. */
  readonly done: number;
  /** All its trials. */
  readonly total: number;
}

/** Where trials run. None of this changes a result, unless a plugin passes a limit. */
export interface ExecutionOptions {
  /** Child processes. The default, 0, runs trials in this process, which plugin objects need. */
  readonly workers?: number;
  /**
   * Seconds of processor time that a plugin from a file may take to load, or to answer one event. It holds in
   * child processes only. The default is 10.
   */
  readonly timeLimit?: number;
  /** Megabytes that a child process may hold while it runs plugins from files. The default is 1024. */
  readonly memoryLimit?: number;
  /** The address of a Redis server, such as `redis://127.0.0.1:6379`. Its queue workers then run the trials. */
  readonly queue?: string;
  /** Called as a stage begins, and as its trials finish. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The fields of ExecutionOptions, for a command's own schema. */
export const executionOptionsShape = {
  workers: z.int().min(0).max(1024).default(0),
  timeLimit: z.number().positive().max(1e6).optional(),
  memoryLimit: z.int().min(64).max(1e6).optional(),
  queue: z.string().optional(),
  onProgress: z.custom<ExecutionOptions['onProgress']>((given) => typeof given === 'function').optional(),
};

export const trialsSchema = z.int().min(1).max(LIMITS.trials);

/** What a plugin from a file may use in a child process. */
export type Limits = Required<Pick<ExecutionOptions, 'timeLimit' | 'memoryLimit'>>;

export const limitsOf = ({ timeLimit = 10, memoryLimit = 1024 }: ExecutionOptions): Limits => ({
  timeLimit,
  memoryLimit,
});
