// What an agent starts in a play, such as a timer, may last through that play and no longer.
import type { PluginIdentity } from '../errors.js';
import { whoseTurn } from './turn.js';

/** The agents that the market never waits for. Their timers could only fire while it waits for another. */
export const streamAgents = new WeakSet<PluginIdentity>();

let plays = 0;
const stoppers = new Set<() => void>();

/** Call what it returns when the play is over. Leftovers are stopped once no play is under way. */
export function beginPlay(): () => void {
  plays++;
  return () => {
    if (--plays > 0) return;
    for (const stop of stoppers) stop();
    stoppers.clear();
  };
}

/** Has something stopped when the play ends, or at once if nobody could wait for it. */
export function stopAfterPlay(stop: () => void): void {
  const plugin = whoseTurn();
  if (plays === 0 || (plugin && (plugin.role !== 'agent' || streamAgents.has(plugin)))) stop();
  else stoppers.add(stop);
}
