import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { InputError, LIMITS } from '../../../engine/index.js';
import { reasonOf } from './error-reason.js';

const SAVE_AS_CSV = 'Open it in your spreadsheet program, and save the sheet as CSV.';

/** Files that are not text, by their first bytes. */
const SIGNATURES = {
  zip: '504b0304',
  xls: 'd0cf11e0',
  gzip: '1f8b',
  xz: 'fd377a58',
  bzip2: '425a6839',
  zstd: '28b52ffd',
  '7-Zip': '377abcaf',
} as const;

type Kind = keyof typeof SIGNATURES;

export const unpackFirst = (kind: Kind): string =>
  `is compressed with ${kind}. Unpack it first, and give the file that is inside.`;

const ADVICE: Partial<Record<Kind, string>> = {
  zip: `is a workbook or a zip archive, not a CSV file. ${SAVE_AS_CSV} chainmarket import reads an .xlsx file as it is.`,
  xls: `is an Excel workbook, not a CSV file. ${SAVE_AS_CSV}`,
  gzip: 'is compressed. Unpack it with gunzip, and give the CSV file. chainmarket import reads it as it is.',
};

export const kindOf = (bytes: Buffer): Kind | undefined =>
  (Object.keys(SIGNATURES) as Kind[]).find((kind) =>
    bytes.toString('hex', 0, 4).startsWith(SIGNATURES[kind]),
  );

function tooLarge(file: string): InputError {
  const limit = `${LIMITS.fileBytes / 2 ** 20} MiB`;
  return new InputError(
    `${file} is larger than the limit of ${limit} for a trader file. Remove other columns, or split the market.`,
  );
}

/** Reads a pipe, whose size is not known in advance. */
async function readPipe(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > LIMITS.fileBytes) throw tooLarge(file);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function missing(file: string, noun: string): Promise<InputError> {
  const names = await readdir(dirname(file)).catch(() => []);
  const tables = names.filter((name) => /\.[ct]sv$/i.test(name) && name !== basename(file));
  const fix =
    tables.length > 0
      ? `Did you mean ${join(dirname(file), closest(basename(file), tables))}?`
      : 'Check the path.';
  return new InputError(`The ${noun} ${file} does not exist. ${fix}`);
}

/** A file system's error, in plain words. */
export async function unreadable(file: string, error: unknown, noun: string): Promise<InputError> {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT' || code === 'ENOTDIR') return missing(file, noun);
  return new InputError(`Cannot read ${file}: ${reasonOf(error)}. Check the path and its permissions.`, {
    cause: error,
  });
}

async function readWithinLimit(file: string): Promise<Buffer> {
  if (file === '') throw new InputError('The path of the trader file is empty. Give a CSV file.');
  try {
    const stats = await stat(file);
    if (stats.isDirectory()) throw new InputError(`${file} is a folder. Give the path of a CSV file.`);
    if (stats.size > LIMITS.fileBytes) throw tooLarge(file);
    return await (stats.isFile() ? readFile(file) : readPipe(file));
  } catch (error) {
    throw error instanceof InputError ? error : await unreadable(file, error, 'trader file');
  }
}

/** The bytes of a file that may be a trader file. */
export async function readBytes(file: string): Promise<Buffer> {
  const bytes = await readWithinLimit(file);
  const kind = kindOf(bytes);
  if (kind) throw new InputError(`${file} ${ADVICE[kind] ?? unpackFirst(kind)}`);
  return bytes;
}
