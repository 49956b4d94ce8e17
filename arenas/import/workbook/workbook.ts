import { InputError } from '../../../engine/index.js';
import { listed, quoted } from '../../core/format.js';
import type { RawText } from '../../core/host.js';
import { detached } from '../orders.js';
import { kindOfFormat, plainText, type NumberKind } from './cells.js';
import { SheetReader, type Shared } from './sheet.js';
import { CellText, decoded, parse, type Attributes } from './xml.js';

/** Gives the bytes of one file in a zip archive, by its path there. */
export type Archive = (path: string) => AsyncIterable<Uint8Array>;

/** The elements of a small XML file, each with its parent's name. */
async function elementsOf(
  pieces: AsyncIterable<Uint8Array>,
): Promise<{ name: string; parent?: string; attributes: Attributes }[]> {
  const elements: Awaited<ReturnType<typeof elementsOf>> = [];
  const parents: string[] = [];
  await parse(pieces, {
    open(name, attributes) {
      elements.push({ name, parent: parents.at(-1), attributes: attributes() });
      parents.push(name);
    },
    close: () => parents.pop(),
  });
  return elements;
}

/** The files to which one file of the archive refers. The archive itself has the empty path. */
async function linksOf(
  archive: Archive,
  from: string,
): Promise<{ id: string; type: string; path: string }[]> {
  const links = await elementsOf(archive(from.replace(/[^/]*$/, '_rels/$&.rels')));
  return links.map(({ attributes: { Id = '', Type = '', Target = '' } }) => ({
    id: Id,
    type: Type.replace(/.*\//, ''),
    path: decodeURI(new URL(decoded(Target), `file:///${from}`).pathname.slice(1)),
  }));
}

async function numberKindsOf(styles: AsyncIterable<Uint8Array>): Promise<NumberKind[]> {
  const elements = await elementsOf(styles);
  const within = (name: string): Attributes[] =>
    elements.filter(({ parent }) => parent === name).map(({ attributes }) => attributes);
  const codes = new Map(
    within('numFmts').map(({ numFmtId, formatCode = '' }) => [numFmtId, decoded(formatCode)]),
  );
  return within('cellXfs').map(({ numFmtId = '0' }) => kindOfFormat(numFmtId, codes.get(numFmtId)));
}

async function stringsOf(
  pieces: AsyncIterable<Uint8Array>,
  checkMemory: (held: number) => void,
): Promise<string[]> {
  const strings: string[] = [];
  const content = new CellText();
  await parse(pieces, {
    open: (name) => content.open(name),
    text: (text) => content.add(text),
    close(name) {
      if (name === 'si') checkMemory(strings.push(detached(plainText(content.take() ?? ''))));
      else content.close(name);
    },
  });
  return strings;
}

const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

/** A workbook's sheets of cells, in the order of their tabs, and what they share. */
async function open(
  archive: Archive,
  checkMemory: (held: number) => void,
): Promise<{ sheets: { name: string; path: string; hidden: boolean }[]; shared: Shared }> {
  const main = (await linksOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path ?? '';
  const elements = main.endsWith('.xml') ? await elementsOf(archive(main)) : [];
  if (elements[0]?.name !== 'workbook') throw new Error('it holds another kind of document');
  const links = await linksOf(archive, main);
  const sheets = elements.flatMap(({ parent, attributes }) => {
    const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
    const link = parent === 'sheets' && links.find((link) => link.id === id && link.type === 'worksheet');
    const { name = '', state = 'visible' } = attributes;
    return link ? { name: plainText(decoded(name)), path: link.path, hidden: state !== 'visible' } : [];
  });
  const [styles, strings] = ['styles', 'sharedStrings'].map((type) =>
    links.find((link) => link.type === type),
  );
  const says = (element: string, flag: string): boolean =>
    elements.some(({ name, attributes }) => name === element && isTrue(attributes[flag]));
  const shared: Shared = {
    strings: strings ? await stringsOf(archive(strings.path), checkMemory) : [],
    numberKinds: styles ? await numberKindsOf(archive(styles.path)) : [],
    dateSystem: says('workbookPr', 'date1904') ? 1904 : 1900,
    awaitsComputing: says('calcPr', 'fullCalcOnLoad'),
  };
  return { sheets, shared };
}

/**
 * Passes one sheet of an .xlsx workbook to `write`, as CSV. Only the workbook's shared strings are held in memory.
 * An error that is no InputError says why the archive is not a readable workbook.
 */
export async function readSheet(
  { file, sheet }: { readonly file: string; readonly sheet?: string },
  archive: Archive,
  write: (csv: string) => void,
  checkMemory: (held: number) => void,
): Promise<Pick<RawText, 'notices' | 'sheet'>> {
  const { sheets: all, shared } = await open(archive, checkMemory);
  const sheets: typeof all = [];
  for (const one of all) {
    const reader = new SheetReader(shared);
    await parse(archive(one.path), reader, () => reader.filled.size > 0);
    if (reader.filled.size > 0) sheets.push(one);
  }
  if (sheets.length === 0) return {};
  const names = (some: typeof all): string => listed(some.map(({ name }) => quoted(name)));
  const chosen = sheets.find(({ name }) => sheet === undefined || name === sheet.trim());
  if (!chosen)
    throw new InputError(
      `${file} has no sheet ${quoted(sheet!)} with anything on it. It has ${names(sheets)}.`,
    );

  const reader = new SheetReader(shared);
  await parse(archive(chosen.path), reader, () => write(reader.take()));
  const message = `Only the ${chosen.hidden ? 'hidden ' : ''}sheet ${quoted(chosen.name)} of ${file} was read, and not ${names(sheets.slice(1))}. Choose one with --sheet.`;
  return {
    sheet: reader.sheet,
    notices: sheet === undefined && sheets.length > 1 ? [{ code: 'other-sheets', message }] : [],
  };
}
