import { decode, type Encodings } from './decode.js';
import { parseTraders, type TraderRows } from './parse-traders.js';

/** How to read a trader file. */
export interface ReadOptions {
  /** Maximal patience. A longer stay is an error. */
  readonly patience?: number;
  /** The decimal mark, for a file that does not show which it uses. */
  readonly decimal?: 'point' | 'comma';
  /** The text encoding, for a file that does not show which it uses. */
  readonly encoding?: string;
}

/** @param file - What messages call it. */
export async function tradersFromBytes(
  file: string,
  bytes: Uint8Array,
  { encoding, ...settings }: ReadOptions,
  encodings: () => Promise<Encodings>,
): Promise<TraderRows> {
  const { text, checkIds } = await decode(file, bytes, encoding, encodings);
  const rows = parseTraders(file, text, settings);
  await checkIds?.(rows.traders.map(({ id }) => id));
  return rows;
}
