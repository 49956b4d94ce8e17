// A page that crashes can save nothing. So code is noted before it runs, and the note is removed once it has behaved.
import type { Request } from '../messages.js';
import type { Bench } from './bench.js';
import { attempt } from './storage.js';

const keyOf = ({ file }: Bench, isInspection: boolean): string =>
  `chainmarket:${isInspection ? 'loading' : 'running'}:${file}`;

/** Notes that a request's code is about to run, and returns the way to remove the note. */
export function noteRunning({ command, bench }: Request): () => void {
  if (!bench.code) return () => undefined;
  const key = keyOf(bench, command === 'inspect');
  attempt((storage) => storage.setItem(key, bench.code));
  return () => attempt((storage) => storage.removeItem(key));
}

/** Whether this code hung, or the page crashed, when it last ran. */
export const neverFinished = (bench: Bench): boolean =>
  [true, false].some((isInspection) =>
    attempt((storage) => storage.getItem(keyOf(bench, isInspection)) === bench.code),
  );
