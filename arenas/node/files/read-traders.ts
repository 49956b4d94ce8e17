import { patienceSchema, validate } from '../../../engine/internal.js';
import type { Trader } from '../../../sdk/index.js';
import type { Encodings } from '../../trader-files/decode.js';
import type { TraderRows } from '../../trader-files/parse-traders.js';
import { type ReadOptions, textOptions } from '../../core/markets/read-options.js';
import { schemaOf } from '../../core/option-table.js';

export const encodings = async (): Promise<Encodings> => (await import('iconv-lite')).default;

const optionsSchema = schemaOf({ patience: { schema: patienceSchema.optional() }, ...textOptions });

export async function readTraderRows(file: string, options: ReadOptions): Promise<TraderRows> {
  const settings = validate(optionsSchema, options);
  // Most commands read no file, and should not wait for the parser to load.
  const [{ readBytes }, { tradersFromBytes }] = await Promise.all([
    import('./read-bytes.js'),
    import('../../trader-files/traders-from-bytes.js'),
  ]);
  return tradersFromBytes(file, await readBytes(file), settings, encodings, async (text) =>
    (await import('../../import/suggestion.js')).suggestedImport(file, { text }, settings),
  );
}

/**
 * Reads a CSV file with the columns `id,side,arrival,departure,value`, in the order of its rows. It takes
 * the forms that spreadsheets save. A wrong row, or a file that can be read in two ways, is an `InputError`.
 */
export async function readTraders(file: string, options: ReadOptions = {}): Promise<Trader[]> {
  return (await readTraderRows(file, options)).traders;
}
