import type { Command } from 'commander';

/** In the order of the help. A command imports the library only in its action, which keeps the help quick. */
export const commands: readonly { addCommand(program: Command): void }[] = await Promise.all([
  import('./play.js'),
  import('./run.js'),
  import('./tournament.js'),
  import('./audit.js'),
  import('./check.js'),
  import('./sweep.js'),
  import('./tune.js'),
  import('./reproduce.js'),
  import('./import.js'),
  import('./serve.js'),
  import('./list.js'),
  import('./init.js'),
  import('./worker.js'),
]);
