import { syncBuiltinESMExports } from 'node:module';
import { whoseTurn } from '../../../engine/internal.js';

const guards = new WeakSet<object>();

/** Makes `process.exit` throw while a plugin has the turn, so that it is reported with its line. */
export function guardExit(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { exit } = process;
  if (guards.has(exit)) return;
  process.exit = (...code) => {
    if (whoseTurn()) throw new Error(`it called process.exit(${code.join()}). A plugin may not end the run.`);
    return exit.apply(process, code);
  };
  // eslint-disable-next-line @typescript-eslint/unbound-method
  guards.add(process.exit);
  syncBuiltinESMExports();
}
