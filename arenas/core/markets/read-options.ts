import { z } from 'zod';
import { flag } from '../option-table.js';

/** How to read a trader file. */
export interface ReadOptions {
  /** Maximal patience. A longer stay is an error. */
  readonly patience?: number;
  /** The decimal mark, for a file that does not show which it uses. */
  readonly decimal?: 'point' | 'comma';
  /** The text encoding, for a file that does not show which it uses. */
  readonly encoding?: string;
}

/** The options that say how a file's text is written. */
export const textOptions = {
  decimal: flag('--decimal <mark>', "point or comma, where the file's numbers could be read either way", {
    schema: z.enum(['point', 'comma']).optional(),
  }),
  encoding: flag('--encoding <name>', "the file's text encoding, if it cannot be detected", {
    schema: z.string().optional(),
  }),
};
