import { z } from 'zod';
import type { Trader } from '../../../sdk/index.js';
import { validate } from '../../validate.js';
import { patienceSchema } from '../from-list.js';

/** How to read a trader file. */
export interface ReadOptions {
  /** Maximal patience. A longer stay is an error. */
  readonly patience?: number;
  /** The decimal mark, for a file that does not show which it uses. */
  readonly decimal?: 'point' | 'comma';
  /** The text encoding, for a file that does not show which it uses. */
  readonly encoding?: string;
}

const optionsSchema = z.object({
  patience: patienceSchema.optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z.string().optional(),
});

/**
 * Reads a CSV file with the columns `id,side,arrival,departure,value`, in the order of its rows. It takes
 * the forms that spreadsheets save. A wrong row, or a file that can be read in two ways, is an `InputError`.
 */
export async function readTraders(file: string, options: ReadOptions = {}): Promise<Trader[]> {
  const { encoding, ...settings } = validate(optionsSchema, options);
  // Most commands read no file, and should not wait for the parser to load.
  const [{ readBytes }, { decode }, { parseTraders }] = await Promise.all([
    import('../../../arenas/node/files/read-bytes.js'),
    import('./decode.js'),
    import('./parse-traders.js'),
  ]);
  const { text, checkIds } = await decode(file, await readBytes(file), encoding);
  const traders = parseTraders(file, text, settings);
  await checkIds?.(traders.map(({ id }) => id));
  return traders;
}
