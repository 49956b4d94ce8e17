import { z } from 'zod';
import { LIMITS } from '../../engine/limits.js';

/** How far a command has come. */
export interface Progress {
  /** The stage under way. */
  readonly title: string;
  /** Its finished trials. */
  readonly done: number;
  /** All its trials. */
  readonly total: number;
}

/** Where trials run. None of this changes a result. */
export interface ExecutionOptions {
  /** Child processes. The default, 0, runs trials in this process, which plugin objects need. */
  readonly workers?: number;
  /** Called as trials finish. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The fields of ExecutionOptions, for a command's own schema. */
export const executionOptionsShape = {
  workers: z.int().min(0).max(1024).default(0),
  onProgress: z.custom<ExecutionOptions['onProgress']>((given) => typeof given === 'function').optional(),
};

export const trialsSchema = z.int().min(1).max(LIMITS.trials);
