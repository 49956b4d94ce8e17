// A page that crashes can save nothing. So code is noted before it runs, and the note is removed once it has behaved.
import type { Request } from '../messages.js';
import type { Bench } from './bench.js';
import { EXAMPLES } from './examples.js';
import { attempt } from './storage.js';

const keyOf = ({ file }: Bench, isInspection: boolean): string =>
  `chainmarket:${isInspection ? 'loading' : 'running'}:${file}`;

/** The notes that this visit has made. Their code has not killed it. */
const ownNotes = new Set<string>();

/** Notes that a request's code is about to run, and returns the way to remove the note. */
export function noteRunning({ command, bench }: Request): () => void {
  if (!bench.code || bench === EXAMPLES.get(bench.file)?.bench) return () => undefined;
  const key = keyOf(bench, command === 'inspect');
  ownNotes.add(key);
  attempt((storage) => storage.setItem(key, bench.code));
  return () => attempt((storage) => storage.removeItem(key));
}

/** Whether this code hung, or the page crashed, when it ran on an earlier visit. */
export const neverFinished = (bench: Bench): boolean =>
  [keyOf(bench, true), keyOf(bench, false)].some(
    (key) => !ownNotes.has(key) && attempt((storage) => storage.getItem(key) === bench.code),
  );
