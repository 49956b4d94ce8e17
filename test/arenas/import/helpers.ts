import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { importArena } from '../../../arenas/import/import.js';
import { onNode } from '../../../arenas/node/host.js';
import { folderWith } from '../../e2e/cli.js';
import { messageOf } from '../trader-files/read.js';

/** Saves text or bytes, imports it, and gives the result with the trader file's lines and the notices' codes. */
export async function imported(content, options = {}) {
  const folder = folderWith({ raw: content });
  const to = join(folder, 'traders.csv');
  const result = await onNode(importArena, { file: join(folder, 'raw'), to, ...options });
  const [header, ...lines] = readFileSync(to, 'utf8').trimEnd().split('\n');
  return { ...result, to, header, lines, codes: result.notices.map(({ code }) => code) };
}

export const refusal = (content, options = {}) => messageOf(imported(content, options));

const link = (type, target) => `<Relationship Id="${type}" Type="http://a/${type}" Target="${target}"/>`;
/** A number's digits, as the file holds them. */
export const digits = (text) => ({ xml: `<c><v>${text}</v></c>` });
const cellXml = (cell) =>
  cell.xml ?? (typeof cell === 'number' ? digits(cell).xml : `<c t="inlineStr"><is><t>${cell}</t></is></c>`);

/** A workbook with only the parts that it needs. A row is its cells, or its XML. */
export function workbook(rows, { strings = '', level = 6 } = {}) {
  const data = rows.map((row) => (typeof row === 'string' ? row : `<row>${row.map(cellXml).join('')}</row>`));
  const files = {
    '_rels/.rels': `<Relationships>${link('officeDocument', '/xl/book.xml')}</Relationships>`,
    'xl/_rels/book.xml.rels': `<Relationships>${link('worksheet', '../One.xml')}${link('sharedStrings', 's.xml')}</Relationships>`,
    'xl/book.xml': '<x:workbook><x:sheets><x:sheet name="One" q:id="worksheet"/></x:sheets></x:workbook>',
    'xl/s.xml': `<sst>${strings}</sst>`,
    'one.xml': `<worksheet><sheetData>${data.join('\n')}</sheetData></worksheet>`,
  };
  const entries = Object.entries(files).map(([path, text]) => [path, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}
