import { createRequire } from 'node:module';
import type * as Esbuild from 'esbuild';

/** Loaded when first needed, as a child process is sent its files compiled. `require` cannot wait, so all calls block. */
export const esbuild = (): typeof Esbuild => createRequire(import.meta.url)('esbuild') as typeof Esbuild;

/** What esbuild found wrong with a user's code. Any other failure is thrown again. */
export function firstBuildError(error: unknown): Esbuild.Message {
  const [first] = (error as Partial<Esbuild.BuildFailure>).errors ?? [];
  if (!first) throw error;
  return first;
}
