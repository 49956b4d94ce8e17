import { fstatSync, writeFileSync } from 'node:fs';
import { reasonOf } from '../files/error-reason.js';

const STANDARD_OUTPUT = 1;
const write = process.stdout.write.bind(process.stdout);
let failure: unknown;
let isClosed = false;

/** A reader that closes its pipe needs no more output, so that is not a failure. */
function noteFailure(error?: NodeJS.ErrnoException | null): void {
  isClosed ||= !!error;
  if (error && error.code !== 'EPIPE') failure ??= error;
}

/** The only way to standard output. Returns false once it is known to be closed. */
export function print(text: string): boolean {
  if (isClosed) return false;
  try {
    // Node's own stream reports no error when a file accepts only a part of the text.
    if (fstatSync(STANDARD_OUTPUT).isFile()) writeFileSync(STANDARD_OUTPUT, text);
    else write(text, noteFailure);
  } catch (error) {
    noteFailure(error as Error);
  }
  return !isClosed;
}

/** Sends whatever plugins print to standard error, and keeps a stream that fails from crashing the command. */
export function guardStandardOutput(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.stdout.on('error', () => undefined);
  process.stderr.on('error', () => undefined);
}

/** Resolves once everything printed has left the process. If some of it could not, says so and fails the command. */
export async function flushOutput(): Promise<void> {
  await new Promise((resolve) => write('', resolve));
  if (failure) {
    process.stderr.write(`error: Cannot write to standard output: ${reasonOf(failure)}. It is incomplete.\n`);
    process.exitCode = 2;
  }
  await new Promise((resolve) => process.stderr.write('', resolve));
}
