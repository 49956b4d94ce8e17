import { setTimeout as sleep } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const GRACE_MILLISECONDS = 2000;

const lastActs = new Set<() => Promise<unknown>>();

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, interrupt);
}

function interrupt(signal: NodeJS.Signals): void {
  // A program that listens for the signal itself may not mean to end.
  if (process.listenerCount(signal) > 1) return;
  stopListening();
  const acts = Promise.allSettled([...lastActs].map((act) => act()));
  // Windows cannot raise SIGHUP.
  const fatal = process.platform === 'win32' ? 'SIGTERM' : signal;
  void Promise.race([acts, sleep(GRACE_MILLISECONDS)]).then(() => process.kill(process.pid, fatal));
}

/** Has a signal wait briefly for `act` before it ends the process. Returns a function that calls this off. */
export function beforeInterruption(act: () => Promise<unknown>): () => void {
  if (lastActs.size === 0) for (const signal of SIGNALS) process.prependListener(signal, interrupt);
  lastActs.add(act);
  return () => {
    lastActs.delete(act);
    if (lastActs.size === 0) stopListening();
  };
}
