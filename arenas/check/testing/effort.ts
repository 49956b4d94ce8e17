import { z } from 'zod';
import { DEFAULT_SEED } from '../../../engine/internal.js';
import { trialsSchema } from '../../core/trials/execution.js';

/** How many random inputs each check gets, and which. */
export interface Effort {
  readonly trials: number;
  readonly seed: number;
  /** The most plays to spend on shrinking one failure, if fewer than usual. */
  readonly shrinks?: number;
}

export const effortShape = { trials: trialsSchema.default(300), seed: z.int().default(DEFAULT_SEED) };
