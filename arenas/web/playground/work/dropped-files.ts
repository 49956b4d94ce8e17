import { plural } from '../../../core/format.js';
import { ask } from '../sandbox.js';
import { toBase64 } from './base64.js';
import { withOtherFile, type Fields, type TraderFile } from './bench.js';
import { problemForPage } from './caveats.js';
import { FILE_SETTINGS } from './command.js';
import type { Desk } from './desk.js';
import { BLANK } from './examples.js';
import { storeTraders } from './storage.js';

/** A larger market belongs on the command line, which has every core. */
const MOST_MEGABYTES = 2;

const isCode = ({ name }: File): boolean => /\.[cm]?[jt]s$/i.test(name);

let reading: AbortController | undefined;

/**
 * Gives the open bench a trader file, but only once it has been read without an error.
 * @param format - The settings `decimal` and `encoding`. The last file's could misread this one's numbers.
 */
export async function takeTraders(desk: Desk, traders: TraderFile, format: Fields = {}): Promise<void> {
  const { opening } = desk.work!;
  reading?.abort();
  const { signal } = (reading = new AbortController());
  desk.tell({ text: `Reading ${traders.name}…`, isNews: true });
  const answer = await ask({ command: 'read', bench: { ...BLANK, traders, settings: format } }, signal);
  if (answer.type !== 'traders') {
    const { message } = answer.problem!;
    const needsFormat = FILE_SETTINGS.some((name) => message.includes(`--${name}`) || format[name]);
    const text = `${traders.name} was not taken, and your market has not changed.\n${problemForPage(message, 'below')}`;
    return desk.tell({ text, unread: needsFormat ? { traders, format } : undefined });
  }
  await storeTraders(traders);
  if (signal.aborted || opening !== desk.work!.opening) return;
  // With a search, an audit would ignore the file.
  const settings = { ...desk.work!.bench.settings, search: '', decimal: '', encoding: '', ...format };
  const holds = `${plural(answer.buyers, 'buyer')} and ${plural(answer.sellers, 'seller')}`;
  desk.change({ traders, settings }, `The market now has the ${holds} of ${traders.name}.`);
}

async function take(desk: Desk, file: File): Promise<void> {
  if (isCode(file)) {
    const code = (await file.text()).replace(/\r\n?/g, '\n');
    return desk.add(withOtherFile(desk.work!.bench, file.name, code), file.name);
  }
  const base64 = toBase64(new Uint8Array(await file.arrayBuffer()));
  await takeTraders(desk, { name: file.name.replaceAll('\\', '-'), base64 });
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
