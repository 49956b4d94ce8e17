import { readSync } from 'node:fs';

const NEWLINE = 10;

/** Each line of an open file that has its newline, and where it lies, in bytes. */
export function* wholeLines(descriptor: number): Generator<{ text: string; start: number; end: number }> {
  const block = Buffer.alloc(1 << 20);
  let pending = Buffer.alloc(0);
  let start = 0;
  for (let read; (read = readSync(descriptor, block, 0, block.length, start + pending.length)) > 0;) {
    pending = Buffer.concat([pending, block.subarray(0, read)]);
    for (let length; (length = pending.indexOf(NEWLINE) + 1) > 0; start += length) {
      yield { text: pending.toString('utf8', 0, length), start, end: start + length };
      pending = pending.subarray(length);
    }
  }
}

export function readText(descriptor: number, start: number, end: number): string {
  const bytes = Buffer.alloc(end - start);
  return bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, bytes.length, start));
}
