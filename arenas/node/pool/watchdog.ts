// A thread in each child. It ends the process if a plugin passes a limit, or if the parent has gone.
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { DEATH_MARK, OURS, PROBE, VITAL, type Death, type Probe, type WatchdogData } from './vitals.js';

const TICK = 20;
/** A plugin that waits, and so uses no processor, is stopped after this many times the limit. */
const WAITING = 4;
const SAMPLES = 12;

const { vitals, parent } = workerData as WatchdogData;
const read = (cell: keyof typeof VITAL): number => Atomics.load(vitals, VITAL[cell]);
const residentMegabytes = (): number => process.memoryUsage.rss() / 2 ** 20;

function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function leaveIfOrphaned(): void {
  try {
    process.kill(parent, 0);
    if (process.ppid === parent) return;
  } catch {
    // There is no such process.
  }
  process.kill(process.pid, 'SIGKILL');
}

/** Interrupts the main thread with a question. It cannot answer from inside a system call. */
async function ask<Name extends keyof Probe>(
  question: Name,
  patience: number,
): Promise<ReturnType<Probe[Name]> | undefined> {
  try {
    const { Session } = await import('node:inspector/promises');
    const session = new Session();
    session.connectToMainThread();
    const expression = `${PROBE}.${question}()`;
    const asked = session.post('Runtime.evaluate', { expression, returnByValue: true });
    const answer = await Promise.race([asked, sleep(patience)]);
    session.disconnect();
    return answer?.result.value as ReturnType<Probe[Name]> | undefined;
  } catch {
    // Node may be built without an inspector.
    return undefined;
  }
}

/** The frames that the samples share and, where they differ, the earliest line, which is that of the loop. */
async function whereStuck(): Promise<string[]> {
  const samples: string[][] = [];
  while (samples.length < SAMPLES) {
    const frames = await ask('frames', 3000);
    if (!frames) break;
    samples.push(frames.map((frame) => frame.replace(/:\d+$/, '')).reverse());
  }
  const shared: string[] = [];
  while (samples.length > 0 && samples.every((sample) => sample.length > shared.length)) {
    const lines = [...new Set(samples.map((sample) => sample[shared.length]))];
    shared.unshift(lines.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))[0]);
    if (lines.length > 1) break;
  }
  return shared;
}

function die(death: Death): void {
  try {
    writeSync(2, `${DEATH_MARK}${JSON.stringify(death)}\n`);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}

const startOfTurn = (): { turn: number; resident: number; busy: number; ticks: number } => ({
  turn: read('turns'),
  resident: residentMegabytes(),
  busy: 0,
  ticks: 0,
});

let current = startOfTurn();
let residentWhenChecked = 0;

async function checkMemory(limit: number): Promise<void> {
  const resident = residentMegabytes();
  if (resident < Math.max(limit, residentWhenChecked + limit / 8)) return;
  residentWhenChecked = resident;
  const [turn, holder] = [read('turns'), read('holder')];
  const live = (await ask('liveMegabytes', 30_000)) ?? resident;
  if (live < limit && resident < 3 * limit + 256) return;
  const frames = await whereStuck();
  // The place where memory ran out is informative only if a single call used it up.
  die({ cause: 'memory', holder, frames: turn === read('turns') ? frames : [] });
}

async function checkTime(limit: number, busy: number): Promise<void> {
  const holder = read('holder');
  // A call that keeps taking memory is left to that limit, so that the verdict does not depend on a race.
  if (holder === OURS || read('turns') !== current.turn || residentMegabytes() > current.resident + 64) {
    current = startOfTurn();
    return;
  }
  current.busy += busy;
  // Ticks are counted, not timed: a process that was suspended has not been waiting.
  if (current.busy < limit && ++current.ticks * TICK < WAITING * limit) return;
  const frames = await whereStuck();
  if (read('turns') === current.turn) die({ cause: 'time', holder, frames });
}

setInterval(leaveIfOrphaned, 100);
for (;;) {
  const [clock, processor] = [performance.now(), processorTime()];
  await sleep(TICK);
  // Other threads compile and collect garbage meanwhile, so processor time can outrun the clock.
  const busy = Math.min(processorTime() - processor, performance.now() - clock);
  if (read('timeLimit') > 0) await checkTime(read('timeLimit'), busy);
  if (read('memoryLimit') > 0) await checkMemory(read('memoryLimit'));
}
