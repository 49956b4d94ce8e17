// Each bench has a key of its own, so that neither damage nor a second tab can reach the others.
import { benchSchema, type Bench } from './bench.js';

const BENCH = 'chainmarket:bench:';
const DAMAGED = 'chainmarket:damaged:';
const OPEN = 'chainmarket:open';

/** A browser may refuse storage, or have no room left. */
function attempt<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function unusedKey(stem: string): string {
  const taken = attempt((storage) => Object.keys(storage)) ?? [];
  let number = 1;
  while (taken.includes(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

export const savedNames = (): string[] =>
  (attempt((storage) => Object.keys(storage)) ?? [])
    .flatMap((key) => (key.startsWith(BENCH) ? key.slice(BENCH.length) : []))
    .sort();

export const unusedName = (stem: string): string => unusedKey(BENCH + stem).slice(BENCH.length);

export const lastOpened = (): string | undefined => attempt((storage) => storage.getItem(OPEN)) ?? undefined;

export const noteOpened = (name: string): void => attempt((storage) => storage.setItem(OPEN, name));

/** Says whether it worked. */
export const save = (name: string, bench: Bench): boolean =>
  attempt((storage) => (storage.setItem(BENCH + name, JSON.stringify(bench)), true)) ?? false;

/** Calls back whenever another tab saves a bench, and returns the way to stop. */
export function onSavedElsewhere(name: string, listener: () => void): () => void {
  const onStorage = ({ key }: StorageEvent): void => void (key === BENCH + name && listener());
  addEventListener('storage', onStorage);
  return () => removeEventListener('storage', onStorage);
}

/** A saved bench. Text that is no bench is given back, and set aside where no later save will replace it. */
export function load(name: string): { bench?: Bench; damaged?: string } {
  const text = attempt((storage) => storage.getItem(BENCH + name));
  if (typeof text !== 'string') return {};
  const bench = attempt(() => benchSchema.parse(JSON.parse(text)));
  if (bench) return { bench };
  attempt((storage) => {
    storage.setItem(unusedKey(DAMAGED + name), text);
    storage.removeItem(BENCH + name);
  });
  return { damaged: text };
}
