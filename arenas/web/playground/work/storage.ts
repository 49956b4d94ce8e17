// Each bench has a key of its own, so that neither damage nor a second tab can reach the others.
// Local storage writes at once, but holds only about 5 MB. So trader files go to IndexedDB, where there is one.
import { createStore, delMany, get, keys, set } from 'idb-keyval';
import { z } from 'zod';
import { linkSchema, type TraderFile } from './bench.js';
import type { Link } from './link.js';

const BENCH = 'chainmarket:bench:';
const DAMAGED = 'chainmarket:damaged:';
const OPEN = 'chainmarket:open';

const savedSchema = linkSchema.extend({
  /** In place of `traders`, for a file in IndexedDB. */
  storedTraders: z.object({ name: z.string(), key: z.string() }).optional(),
  untrusted: z.boolean().optional(),
});

export interface Saved extends Link {
  /** Set for code from a link, until the user has asked to run it. */
  readonly untrusted?: boolean;
}

/** A browser may refuse storage, or have no room left. */
export function attempt<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const database = attempt(() => createStore('chainmarket', 'trader-files'));
/** The trader files that this tab has put in the database, or read from it. */
const storedFiles = new Map<string, TraderFile>();

const keyOf = (file?: TraderFile): string | undefined =>
  [...storedFiles].find(([, other]) => other === file)?.[0];

/** Puts a trader file in the database. If that fails, it is saved inside its bench. */
export async function storeTraders(file: TraderFile): Promise<void> {
  const key = `traders-${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;
  try {
    await set(key, file.base64, database);
    storedFiles.set(key, file);
  } catch {
    // Saving says so if there is no room there either.
  }
}

/** Drops the files that no saved text refers to, and restores any of this tab's that another tab has dropped. */
async function tidyDatabase(): Promise<void> {
  const present = await keys<string>(database);
  const texts = Object.values<string>(localStorage);
  const isUsed = (key: string): boolean => texts.some((text) => text.includes(key));
  const missing = [...storedFiles].filter(([key]) => isUsed(key) && !present.includes(key));
  await Promise.all([
    ...missing.map(([key, { base64 }]) => set(key, base64, database)),
    delMany(
      present.filter((key) => !isUsed(key)),
      database,
    ),
  ]);
}

const tidy = (): void => void (storedFiles.size > 0 && tidyDatabase().catch(() => undefined));

const storedKeys = (): string[] => attempt((storage) => Object.keys(storage)) ?? [];

/** The first of `name(1)`, `name(2)`, … that is not taken. */
export function firstFree(name: (number: number) => string, taken: readonly string[]): string {
  let number = 1;
  while (taken.includes(name(number))) number++;
  return name(number);
}

export const savedNames = (): string[] =>
  storedKeys().flatMap((key) => (key.startsWith(BENCH) ? key.slice(BENCH.length) : []));

/** What this tab last had open. A new tab starts with what any tab did. */
export const lastOpened = (): string | undefined =>
  attempt((storage) => sessionStorage.getItem(OPEN) ?? storage.getItem(OPEN)) ?? undefined;

export const noteOpened = (name: string): void =>
  attempt((storage) => [sessionStorage, storage].forEach((one) => one.setItem(OPEN, name)));

/** Says whether it worked. */
export function save(name: string, { bench, action, untrusted }: Saved): boolean {
  const key = keyOf(bench.traders);
  const traders = key && { traders: undefined, storedTraders: { name: bench.traders!.name, key } };
  const text = JSON.stringify({ ...bench, ...traders, ...(untrusted && { untrusted, action }) });
  const hasWorked = attempt((storage) => (storage.setItem(BENCH + name, text), true)) ?? false;
  tidy();
  return hasWorked;
}

export function remove(name: string): void {
  attempt((storage) => storage.removeItem(BENCH + name));
  tidy();
}

/** Calls back whenever another tab saves or removes a bench. */
export function onSavedElsewhere(listener: (name: string) => void): void {
  addEventListener(
    'storage',
    ({ key }) => void (key?.startsWith(BENCH) && listener(key.slice(BENCH.length))),
  );
}

async function storedFile({ name, key }: { name: string; key: string }): Promise<TraderFile | undefined> {
  if (!storedFiles.has(key)) {
    const base64 = await get<string>(key, database).catch(() => undefined);
    if (base64 !== undefined) storedFiles.set(key, { name, base64 });
  }
  return storedFiles.get(key);
}

export interface Loaded {
  readonly saved?: Saved;
  /** Text that is no bench. It is set aside, where no later save will replace it. */
  readonly damaged?: string;
  /** The name of a trader file that the browser no longer has. */
  readonly missing?: string;
}

export async function load(name: string): Promise<Loaded> {
  const text = attempt((storage) => storage.getItem(BENCH + name));
  if (typeof text !== 'string') return {};
  const parsed = attempt(() => savedSchema.parse(JSON.parse(text)));
  if (!parsed) {
    attempt((storage) => {
      storage.setItem(
        firstFree((number) => `${DAMAGED}${name} ${number}`, storedKeys()),
        text,
      );
      storage.removeItem(BENCH + name);
    });
    return { damaged: text };
  }
  const { storedTraders, action, untrusted, ...bench } = parsed;
  const traders = storedTraders ? await storedFile(storedTraders) : bench.traders;
  return {
    saved: { bench: { ...bench, traders }, action, untrusted },
    missing: traders ? undefined : storedTraders?.name,
  };
}
