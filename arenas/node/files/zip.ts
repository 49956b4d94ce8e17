import zlib from 'node:zlib';
import yauzl from 'yauzl';
import type { Archive } from '../../import/workbook/workbook.js';

/** Node has it from 20.15 on. */
const crc32 = zlib.crc32 as typeof zlib.crc32 | undefined;

/** A zip archive whose files are unpacked as they are read. Their paths ignore case, as a workbook's do. */
export async function openZip(bytes: Buffer): Promise<Archive> {
  const zip = await yauzl.fromBufferPromise(bytes);
  const entries = new Map<string, yauzl.Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  return async function* (path) {
    const entry = entries.get(path.toLowerCase());
    if (!entry) throw new Error(`it has no ${path}`);
    let checksum = 0;
    for await (const piece of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32?.(piece, checksum) ?? entry.crc32;
      yield piece;
    }
    if (checksum !== entry.crc32) throw new Error(`its ${path} is damaged`);
  };
}
