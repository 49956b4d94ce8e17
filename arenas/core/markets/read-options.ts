import { z } from 'zod';

/** How to read a trader file. */
export interface ReadOptions {
  /** Maximal patience. A longer stay is an error. */
  readonly patience?: number;
  /** The decimal mark, for a file that does not show which it uses. */
  readonly decimal?: 'point' | 'comma';
  /** The text encoding, for a file that does not show which it uses. */
  readonly encoding?: string;
}

/** The options that say how a file's text is written, for a command's own schema. */
export const textOptionsShape = {
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z.string().optional(),
};
