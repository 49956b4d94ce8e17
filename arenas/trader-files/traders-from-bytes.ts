import { decode, type Encodings } from './decode.js';
import { parseTraders, type TraderRows } from './parse-traders.js';
import type { ReadOptions } from '../core/markets/read-options.js';

/** @param file - What messages call it. */
export async function tradersFromBytes(
  file: string,
  bytes: Uint8Array,
  options: ReadOptions,
  encodings: () => Promise<Encodings>,
): Promise<TraderRows> {
  const { text, checkIds } = await decode(file, bytes, options.encoding, encodings);
  const rows = parseTraders(file, text, options);
  await checkIds?.(rows.traders.map(({ id }) => id));
  return rows;
}
