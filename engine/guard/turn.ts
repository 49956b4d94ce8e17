import type { PluginIdentity } from '../errors.js';

/** A function that is called each time control passes to a plugin's code, and with `undefined` when it comes back. */
export type TurnWatcher = (plugin: PluginIdentity | undefined) => void;

let current: PluginIdentity | undefined;
let watcher: TurnWatcher | undefined;

/** Records whose code runs now, so that a hang or a crash is blamed on the right plugin. */
export function giveTurn(plugin: PluginIdentity | undefined): void {
  current = plugin;
  watcher?.(plugin);
}

export function whoseTurn(): PluginIdentity | undefined {
  return current;
}

export function watchTurns(next: TurnWatcher | undefined): void {
  watcher = next;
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
