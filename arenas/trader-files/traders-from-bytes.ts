import { UnknownColumns } from './header.js';
import { decode, type Encodings } from './decode.js';
import { parseTraders, type TraderRows } from './parse-traders.js';
import type { ReadOptions } from '../core/markets/read-options.js';

/**
 * @param file - What messages call it.
 * @param advise - Gives the end of the message for a table with other columns.
 */
export async function tradersFromBytes(
  file: string,
  bytes: Uint8Array,
  options: ReadOptions,
  encodings: () => Promise<Encodings>,
  advise?: (text: string) => Promise<string>,
): Promise<TraderRows> {
  const { text, checkIds } = await decode(file, bytes, options.encoding, encodings);
  try {
    const rows = parseTraders(file, text, options);
    await checkIds?.(rows.traders.map(({ id }) => id));
    return rows;
  } catch (error) {
    if (error instanceof UnknownColumns && advise) error.message += await advise(text);
    throw error;
  }
}
