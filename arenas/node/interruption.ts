import { setTimeout as sleep } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const GRACE_MILLISECONDS = 2000;

const cleanups = new Set<() => Promise<unknown>>();

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, interrupt);
}

function interrupt(signal: NodeJS.Signals): void {
  // A program that listens for the signal itself may not mean to end.
  if (process.listenerCount(signal) > 1) return;
  stopListening();
  const finished = Promise.allSettled([...cleanups].map((cleanup) => cleanup()));
  // Windows cannot raise SIGHUP.
  const fatal = process.platform === 'win32' ? 'SIGTERM' : signal;
  void Promise.race([finished, sleep(GRACE_MILLISECONDS)]).then(() => process.kill(process.pid, fatal));
}

/** Makes a signal wait briefly for `cleanup` before it ends the process. Returns a function that cancels this. */
export function beforeInterruption(cleanup: () => Promise<unknown>): () => void {
  if (cleanups.size === 0) for (const signal of SIGNALS) process.prependListener(signal, interrupt);
  cleanups.add(cleanup);
  return () => {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) stopListening();
  };
}

/** Puts off any signal until the synchronous work under way is done. */
export function holdSignals(): void {
  const release = beforeInterruption(() => Promise.resolve());
  // Signals are read once in each turn of the event loop, and this turn may be past that point.
  setImmediate(() => setImmediate(release));
}
