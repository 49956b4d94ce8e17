import { InputError, PluginError } from '../../../engine/index.js';
import { userFrames } from '../loader/user-frames.js';
import type { Streams } from './present.js';
import { printable } from './terminal.js';

/** Prints an error and returns its exit code. An error of any other kind is our own, and keeps its stack. */
export function reportError(error: unknown, { stderr }: Streams): number {
  if (!(error instanceof InputError || error instanceof PluginError)) throw error;
  const lines = [`error: ${error.message}`, ...userFrames(error).map((frame) => `    ${frame}`)];
  stderr.write(printable(`${lines.join('\n')}\n`));
  return error instanceof InputError ? 2 : 1;
}
