import { FILE_NAME, withFileName, type Bench, type Command, type Fields, type TraderFile } from './bench.js';
import { neverFinished } from './crash-guard.js';
import { EXAMPLES } from './examples.js';
import { isLink, linkIn, type Link } from './link.js';
import * as storage from './storage.js';

/** The bench on the page, and its latest action. */
export interface Work extends Link {
  /** The name under which it is saved. A bench that came from elsewhere gets one at its first change. */
  readonly name?: string;
  /** Where a bench with no name came from. */
  readonly origin?: 'link' | 'tour' | 'another tab';
  /** The fragment of that link. */
  readonly fragment?: string;
  /** Why the code must not run until the user asks: it came from a link, or it never finished last time. */
  readonly hold?: 'link' | 'crash';
  /** Whether the latest change was made in another tab. */
  readonly changedElsewhere?: boolean;
  /** Tells one opening from the next. */
  readonly opening: symbol;
}

/** It is shown until the user opens another file. A plain warning also goes at the next change. */
export interface Message {
  readonly text: string;
  /** Set for a message that is no warning. */
  readonly isNews?: boolean;
  /** Saved text that could not be read. */
  readonly damaged?: string;
  /** A trader file that may be readable in another format, and the one that was tried. */
  readonly unread?: { readonly traders: TraderFile; readonly format: Fields };
}

const [FIRST_NAME] = EXAMPLES.keys();

function leaveLink(): void {
  if (isLink(location.hash)) history.replaceState(null, '', location.pathname + location.search);
}

/** What is open, where it came from, and its saving. Every change is saved at once. */
export class Desk {
  /** Missing until the first bench has been read. */
  work?: Work;
  message?: Message;
  onChange = (): void => undefined;
  /** What the browser would not store. It lasts as long as the page. */
  readonly unsaved = new Map<string, storage.Saved>();
  /** The opening that was asked for last. An earlier one that is still being read must give way. */
  private wanted = Symbol();

  constructor() {
    addEventListener('hashchange', () => void (isLink(location.hash) && this.followLink()));
    addEventListener('beforeunload', (event) => this.unsaved.size > 0 && event.preventDefault());
    storage.onSavedElsewhere((name) => void this.followOtherTab(name));
    void (isLink(location.hash) ? this.followLink() : this.open());
  }

  /** The user's own files, which are not examples. */
  get names(): string[] {
    const all = new Set([...storage.savedNames(), ...this.unsaved.keys()]);
    return [...all].filter((name) => !EXAMPLES.has(name)).sort();
  }

  tell(message?: Message): void {
    this.message = message;
    this.onChange();
  }

  private show(work: Work, message?: Message): void {
    this.work = work;
    this.tell(message);
  }

  async open(name = storage.lastOpened() ?? FIRST_NAME, message?: Message): Promise<void> {
    const opening = (this.wanted = Symbol());
    const { saved, damaged, missing } = await storage.load(name);
    if (opening !== this.wanted) return;
    if (missing) message = { text: `The browser no longer has ${missing}. Drop it on the page again.` };
    if (damaged !== undefined) {
      const text = `The saved work "${name}" could not be read, so an example is open instead. You can still download its text.`;
      message = { text, damaged };
    }
    const found: storage.Saved | undefined = this.unsaved.get(name) ?? saved ?? EXAMPLES.get(name);
    if (!found) return this.open(FIRST_NAME, message);
    const { bench, action, untrusted } = found;
    const hold = untrusted ? 'link' : neverFinished(bench) ? 'crash' : undefined;
    leaveLink();
    storage.noteOpened(name);
    this.show({ bench, action, name, hold, opening }, message);
  }

  /** Opens a bench that is not yet one of the user's files. */
  offer(work: Omit<Work, 'opening' | 'name'>): void {
    this.show({ ...work, opening: (this.wanted = Symbol()) });
  }

  private async followLink(): Promise<void> {
    const fragment = location.hash;
    if (fragment === this.work?.fragment) return;
    const link = await linkIn(fragment);
    if (link) return this.offer({ ...link, origin: 'link', fragment, hold: 'link' });
    const text =
      'This link is damaged or incomplete. Ask the sender for it again. Your own work is open and has not changed.';
    await this.open(undefined, { text });
  }

  /** Otherwise the next change in this tab would save its old code over the other tab's. */
  private async followOtherTab(name: string): Promise<void> {
    if (name !== this.work?.name || this.unsaved.has(name)) return this.onChange();
    const { saved } = await storage.load(name);
    const { work } = this;
    if (name !== work.name) return;
    const bench = (saved ?? EXAMPLES.get(name))?.bench;
    if (bench) this.show({ ...work, bench, changedElsewhere: true });
    else this.show({ ...work, name: undefined, origin: 'another tab' });
  }

  private save(name: string, work: Work, message?: Message): void {
    const untrusted = work.hold === 'link';
    const saved = { bench: work.bench, ...(untrusted && { untrusted, action: work.action }) };
    if (storage.save(name, saved)) this.unsaved.delete(name);
    else this.unsaved.set(name, saved);
    leaveLink();
    storage.noteOpened(name);
    this.show({ ...work, name, origin: undefined, fragment: undefined, changedElsewhere: false }, message);
  }

  change(changes: Partial<Bench>, news = ''): void {
    const work = { ...this.work!, bench: { ...this.work!.bench, ...changes } };
    const name =
      work.name ?? storage.firstFree((number) => `${work.bench.file}, draft ${number}`, this.names);
    const text =
      name === work.name ? news : `${news} This is now saved among your files, as "${name}".`.trim();
    const { isNews, damaged, unread } = this.message ?? {};
    const lasts = (isNews && !('traders' in changes)) || damaged !== undefined || unread;
    this.save(name, work, text ? { text, isNews: true } : lasts ? this.message : undefined);
  }

  /** Notes the action that the user has asked for, which also lets the code run. */
  allow(action: Command): void {
    const { name, hold } = this.work!;
    const work = { ...this.work!, action, hold: undefined };
    if (hold === 'link' && name !== undefined) this.save(name, work);
    else this.show(work, this.message);
  }

  /** A name like this one that no file has. */
  freeName(file: string): string {
    const stem =
      file
        .replace(/(-\d+)?\.\w+$/, '')
        .replace(/\W+/g, '-')
        .replace(/^-/, '')
        .slice(0, 50) || 'file';
    const numbered = (number: number): string => (number > 1 ? `${stem}-${number}.ts` : `${stem}.ts`);
    return storage.firstFree(numbered, [...EXAMPLES.keys(), ...this.names]);
  }

  /** Saves a bench as a new file, and opens it. */
  add(bench: Bench, from: string, caveat = ''): void {
    const name = this.freeName(bench.file);
    const work = { bench: withFileName(bench, name), opening: (this.wanted = Symbol()) };
    this.save(name, work, {
      text: `${from} is open, and saved among your files as ${name}. ${caveat}`,
      isNews: !caveat,
    });
  }

  /** Saves the open bench under a name that the user typed, or returns what is wrong with the name. */
  saveAs(typed: string, how: 'copy' | 'rename'): string | undefined {
    const work = this.work!;
    const name = `${typed.trim().replace(/\.ts$/, '').replace(/\s+/g, '-')}.ts`;
    if (how === 'rename' && name === work.name) return undefined;
    if (!FILE_NAME.test(name)) return 'Use up to 60 of the letters a to z, digits, hyphens and underscores.';
    if (EXAMPLES.has(name) || this.names.includes(name)) return `There is already a file called ${name}.`;
    this.save(name, { ...work, bench: withFileName(work.bench, name) });
    if (how === 'rename' && !this.unsaved.has(name)) this.forget(work.name);
    return undefined;
  }

  private forget(name?: string): void {
    if (name === undefined) return;
    this.unsaved.delete(name);
    storage.remove(name);
    this.onChange();
  }

  delete(): void {
    this.forget(this.work!.name);
    void this.open(FIRST_NAME);
  }
}
