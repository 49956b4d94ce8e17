import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { closest } from 'fastest-levenshtein';
import { InputError } from '../../../engine/errors.js';
import { LIMITS } from '../../../engine/limits.js';

const SAVE_AS_CSV = 'Open it in your spreadsheet program, and save the sheet as CSV.';

/** Files that are not text, by their first bytes. */
const SIGNATURES = [
  { hex: '504b0304', advice: `is a workbook or a zip archive, not a CSV file. ${SAVE_AS_CSV}` },
  { hex: 'd0cf11e0', advice: `is an Excel workbook, not a CSV file. ${SAVE_AS_CSV}` },
  { hex: '1f8b', advice: 'is compressed. Unpack it with gunzip, and give the CSV file.' },
];

function tooLarge(file: string): InputError {
  const limit = `${LIMITS.fileBytes / 2 ** 20} MiB`;
  return new InputError(
    `${file} is larger than the limit of ${limit} for a trader file. Remove other columns, or split the market.`,
  );
}

/** A pipe does not tell its size beforehand. */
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

async function missing(file: string): Promise<InputError> {
  const names = await readdir(dirname(file)).catch(() => []);
  const tables = names.filter((name) => /\.[ct]sv$/i.test(name) && name !== basename(file));
  const mend =
    tables.length > 0
      ? `Did you mean ${join(dirname(file), closest(basename(file), tables))}?`
      : 'Check the path.';
  return new InputError(`The trader file ${file} does not exist. ${mend}`);
}

async function readWithinLimit(file: string): Promise<Buffer> {
  if (file === '') throw new InputError('The path of the trader file is empty. Give a CSV file.');
  try {
    const stats = await stat(file);
    if (stats.isDirectory()) throw new InputError(`${file} is a folder. Give the path of a CSV file.`);
    if (stats.size > LIMITS.fileBytes) throw tooLarge(file);
    return await (stats.isFile() ? readFile(file) : readPipe(file));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, errno = 0, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw await missing(file);
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
    throw new InputError(`Cannot read ${file}: ${reason}. Check the path and its permissions.`, {
      cause: error,
    });
  }
}

/** The bytes of a file that may be a trader file. */
export async function readBytes(file: string): Promise<Buffer> {
  const bytes = await readWithinLimit(file);
  const start = bytes.toString('hex', 0, 4);
  const signature = SIGNATURES.find(({ hex }) => start.startsWith(hex));
  if (signature) throw new InputError(`${file} ${signature.advice}`);
  return bytes;
}
