import type { Command } from 'commander';
import { auditCommand } from './audit.js';
import { checkCommand } from './check.js';
import { initCommand } from './init.js';
import { listCommand } from './list.js';
import { reproduceCommand } from './reproduce.js';
import { runCommand } from './run.js';
import { sweepCommand } from './sweep.js';
import { tournamentCommand } from './tournament.js';
import { tuneCommand } from './tune.js';
import { workerCommand } from './worker.js';

/** In the order of the help. A command imports the library only in its action, which keeps the help quick. */
export const commands: readonly ((program: Command) => void)[] = [
  runCommand,
  tournamentCommand,
  auditCommand,
  checkCommand,
  sweepCommand,
  tuneCommand,
  reproduceCommand,
  listCommand,
  initCommand,
  workerCommand,
];
