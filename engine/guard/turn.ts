import type { PluginIdentity } from '../errors.js';
import { platform } from './platform.js';

/** A function that is called each time control passes to a plugin's code, and with `undefined` when it comes back. */
export type TurnWatcher = (plugin: PluginIdentity | undefined) => void;

let current: PluginIdentity | undefined;
/** The agent that a market is waiting for. */
let awaited: PluginIdentity | undefined;
let watcher: TurnWatcher | undefined;

/** Records whose code runs now, so that a hang or a crash is blamed on the right plugin. */
export function giveTurn(plugin: PluginIdentity | undefined): void {
  current = plugin;
  watcher?.(plugin ?? awaited);
}

/** Records whom the market waits for. The time until the next call is that agent's. */
export function giveWait(agent: PluginIdentity | undefined): void {
  awaited = agent;
  giveTurn(undefined);
}

/** Where the platform cannot tell whose callback runs, all that runs during a wait counts as the awaited agent's. */
export function whoseTurn(): PluginIdentity | undefined {
  return current ?? (platform.callbacks ? platform.callbacks.owner() : awaited);
}

/** Runs work as a plugin's, or as nobody's, with all the callbacks and promises that it sets up. */
export function onBehalfOf<Result>(plugin: PluginIdentity | undefined, work: () => Result): Result {
  const before = current;
  current = plugin;
  try {
    return platform.callbacks ? platform.callbacks.follow(plugin, work) : work();
  } finally {
    current = before;
  }
}

export function watchTurns(next: TurnWatcher | undefined): void {
  watcher = next;
}

/** Tells the watcher that promises are about to run, which any plugin may have left behind. */
export function expectPromises(): void {
  watcher?.({ role: 'agent', label: '' });
}

/** Takes the turn from the plugin that has it, until the function that it returns is called. */
export function takeTurn(): () => void {
  const plugin = current;
  giveTurn(undefined);
  return () => giveTurn(plugin);
}

/** Makes a callback run in nobody's turn, though a plugin's order may be what calls it. */
export function outOfTurn<Event>(callback: (event: Event) => void): (event: Event) => void {
  return (event) => {
    const plugin = current;
    giveTurn(undefined);
    try {
      callback(event);
    } finally {
      giveTurn(plugin);
    }
  };
}
