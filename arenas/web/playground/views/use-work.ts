import { useEffect, useState } from 'preact/hooks';
import type { Bench } from '../work/bench.js';
import { EXAMPLES } from '../work/examples.js';
import { benchIn, fragmentOf, isLink } from '../work/link.js';
import { lastOpened, load, noteOpened, onSavedElsewhere, save, unusedName } from '../work/storage.js';

/** The bench on the page. */
export interface Work {
  readonly bench: Bench;
  /** The name under which it is saved. A link's bench has none. */
  readonly name?: string;
  /** False for a link's code, until the user has asked to run it. */
  readonly mayRun: boolean;
  /** Tells one opening from the next. */
  readonly opening: symbol;
}

export interface Message {
  readonly text: string;
  /** Saved text that could not be read. */
  readonly damaged?: string;
}

export interface Desk {
  /** Missing while a link is being read. */
  readonly work?: Work;
  readonly message?: Message;
  readonly tell: (message?: Message) => void;
  readonly open: (name?: string) => void;
  readonly change: (changes: Partial<Bench>) => void;
  readonly allow: () => void;
  /** Saves a link's bench beside the user's own. */
  readonly keep: () => void;
}

const [FIRST_NAME] = EXAMPLES.keys();
const NOT_SAVED =
  'This browser could not save your work: its storage is full or turned off. Download the file to keep it.';

const setFragment = (fragment = ''): void =>
  history.replaceState(null, '', location.pathname + location.search + fragment);

/** What is open, where it came from, and its saving. */
export function useWork(): Desk {
  const [work, setWork] = useState<Work>();
  const [message, tell] = useState<Message>();

  function openSaved(name = lastOpened() ?? FIRST_NAME): void {
    const { bench = EXAMPLES.get(name)?.bench, damaged } = load(name);
    if (bench) setWork({ bench, name, mayRun: true, opening: Symbol() });
    else openSaved(FIRST_NAME);
    if (damaged !== undefined) {
      tell({
        text: `The saved work "${name}" could not be read, so an example is open instead. You can still download its text.`,
        damaged,
      });
    }
  }

  useEffect(() => {
    async function follow(event?: Event): Promise<void> {
      if (!isLink(location.hash)) return event ? undefined : openSaved();
      const bench = await benchIn(location.hash);
      tell(undefined);
      if (bench) return setWork({ bench, mayRun: false, opening: Symbol() });
      tell({
        text: 'This link is damaged or incomplete. Ask the sender for it again. Your own work is open and has not changed.',
      });
      openSaved();
    }
    const listener = (event?: Event): void => void follow(event);
    listener();
    addEventListener('hashchange', listener);
    return () => removeEventListener('hashchange', listener);
  }, []);

  // Otherwise the next change in this tab would save its old code over the other tab's.
  useEffect(() => {
    const name = work?.name;
    if (name === undefined) return undefined;
    return onSavedElsewhere(name, () => {
      const { bench } = load(name);
      if (bench) setWork((last) => (last?.name === name ? { ...last, bench } : last));
    });
  }, [work?.name]);

  function leaveLink(name?: string): void {
    if (isLink(location.hash)) setFragment();
    if (name !== undefined) noteOpened(name);
  }

  return {
    work,
    message,
    tell,
    open(name) {
      leaveLink(name);
      openSaved(name);
    },
    change(changes) {
      if (!work) return;
      const bench = { ...work.bench, ...changes };
      setWork({ ...work, bench });
      if (work.name !== undefined) {
        leaveLink();
        if (!save(work.name, bench)) tell({ text: NOT_SAVED });
      } else {
        // Edits to a link's bench survive a reload in the link itself.
        void fragmentOf(bench).then((fragment) => fragment && setFragment(fragment));
      }
    },
    allow: () => setWork(work && { ...work, mayRun: true }),
    keep() {
      if (!work) return;
      const name = unusedName(`${work.bench.file}, link`);
      if (!save(name, work.bench)) return tell({ text: NOT_SAVED });
      leaveLink(name);
      setWork({ ...work, name });
    },
  };
}
