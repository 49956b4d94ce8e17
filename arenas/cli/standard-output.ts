const write = process.stdout.write.bind(process.stdout);

/** The only way to standard output. */
export function print(text: string): void {
  write(text);
}

/** Sends whatever plugins print to standard error, and lets a closed pipe end the command quietly. */
export function guardStandardOutput(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
}

/** Resolves once everything printed has left the process. */
export async function flushOutput(): Promise<void> {
  await new Promise((resolve) => write('', resolve));
  await new Promise((resolve) => process.stderr.write('', resolve));
}
