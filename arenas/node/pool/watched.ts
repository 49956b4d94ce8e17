import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { watchTurns } from '../../../engine/internal.js';
import { userFrames } from '../loader/user-frames.js';
import type { Limits } from '../../core/trials/execution.js';
import { moduleUrl } from '../installation.js';
import { isFromFile, type PluginHandle } from '../../core/plugins/handle.js';
import { OURS, PROBE, UNKNOWN, VITAL, type Probe, type WatchdogData } from './vitals.js';

const vitals = new Int32Array(new SharedArrayBuffer(4 * Object.keys(VITAL).length));
let turns = 0;
/** Who is charged for the time between plugins' turns. */
let betweenTurns = OURS;

function setHolder(holder: number): void {
  vitals[VITAL.holder] = holder;
  vitals[VITAL.turns] = turns = (turns + 1) & 0x3fffffff;
}

const probe: Probe = {
  frames() {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 200;
    const cause = new Error();
    Error.stackTraceLimit = stackTraceLimit;
    return userFrames(new Error('', { cause })).filter((frame) => !frame.includes('<anonymous>'));
  },
  liveMegabytes() {
    globalThis.gc?.();
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 2 ** 20;
  },
};

export function startWatchdog(parent: number): void {
  Object.defineProperty(globalThis, PROBE, { value: probe });
  const workerData: WatchdogData = { vitals, parent };
  new Worker(moduleUrl('node/pool/watchdog'), { workerData, execArgv: [] }).unref();
}

/** Runs the promises that plugins have left behind. They may never end, and must not do so in another's turn. */
export async function drainLeftovers(): Promise<void> {
  setHolder(UNKNOWN);
  await setImmediate();
  setHolder(OURS);
}

/** For the rest of the work, all that runs counts as one plugin's, whenever its promises have their turn. */
export function chargeAllTo(holder: number): void {
  setHolder((betweenTurns = holder));
}

/** Runs work while the watchdog enforces the limits. Built-in plugins have no time limit. */
export async function watched<Result>(
  plugins: readonly PluginHandle[],
  limits: Limits | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!limits) return work();
  const holders = {
    agent: new Map<string, number>(),
    mechanism: new Map<string, number>(),
    scenario: new Map<string, number>(),
  };
  plugins.forEach((handle, at) =>
    holders[handle.role].set(handle.config.label, isFromFile(handle) ? at : OURS),
  );
  // This runs twice for each event, and mostly for the plugin that had the turn before.
  let last: unknown;
  let holder = OURS;
  watchTurns((plugin) => {
    if (plugin === undefined) return setHolder(betweenTurns);
    if (plugin !== last) holder = holders[plugin.role].get(plugin.label) ?? UNKNOWN;
    last = plugin;
    setHolder(holder);
  });
  setHolder((betweenTurns = OURS));
  vitals[VITAL.timeLimit] = Math.ceil(limits.timeLimit * 1000);
  vitals[VITAL.memoryLimit] = limits.memoryLimit;
  try {
    return await work();
  } finally {
    await drainLeftovers();
    vitals.fill(0, VITAL.timeLimit);
    watchTurns(undefined);
  }
}
