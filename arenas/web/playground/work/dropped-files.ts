import { toBase64 } from './base64.js';
import { withOtherFile } from './bench.js';
import type { Desk } from './desk.js';
import { storeTraders } from './storage.js';

/** A larger market belongs on the command line, which has every core. */
const MOST_MEGABYTES = 2;

const isCode = ({ name }: File): boolean => /\.[cm]?[jt]s$/i.test(name);

async function take(desk: Desk, file: File): Promise<void> {
  if (isCode(file)) {
    const code = (await file.text()).replace(/\r\n?/g, '\n');
    return desk.add(withOtherFile(desk.work!.bench, file.name, code), file.name);
  }
  const base64 = toBase64(new Uint8Array(await file.arrayBuffer()));
  const traders = { name: file.name.replaceAll('\\', '-'), base64 };
  await storeTraders(traders);
  // With a search, an audit would ignore the file. And the last file's format could misread this one's numbers.
  desk.change({ traders, settings: { ...desk.work!.bench.settings, search: '', decimal: '', encoding: '' } });
}

/** Opens each file of code as a new file, and gives the open bench a trader file. */
export async function takeFiles(desk: Desk, files: readonly File[]): Promise<void> {
  const others = files.filter((file) => !isCode(file));
  const large = files.find(({ size }) => size > MOST_MEGABYTES * 1e6);
  if (others.length > 1) return desk.tell({ text: 'Drop one trader file at a time.' });
  if (large) {
    return desk.tell({
      text: `${large.name} is over ${MOST_MEGABYTES} MB, so only the command line can use it.`,
    });
  }
  for (const file of [...files.filter(isCode), ...others]) {
    try {
      await take(desk, file);
    } catch {
      return desk.tell({ text: `${file.name} could not be read. Choose a CSV file, or a file of code.` });
    }
  }
}
