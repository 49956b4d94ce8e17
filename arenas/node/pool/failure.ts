import { sep } from 'node:path';
import { InputError, PluginError, type PluginIdentity } from '../../../engine/index.js';
import { BadPluginFile } from '../../core/plugins/find.js';
import { fileOf } from '../../core/plugins/load.js';
import { RemoteCause, userFrames } from '../loader/user-frames.js';
import type { Chunk } from '../../core/trials/job.js';
import type { PluginHandle } from '../../core/plugins/handle.js';

/** An error on its way between processes. */
type Failure =
  | { kind: 'plugin'; plugin: PluginIdentity; problem: string; frames: readonly string[] }
  | { kind: 'input'; message: string }
  | { kind: 'file'; message: string; found: BadPluginFile['found'] }
  | { kind: 'ours'; message: string; stack?: string };

export type SentChunk = Omit<Chunk, 'error'> & { readonly failure?: Failure };

/** A problem goes into results, which must not depend on where the project is. */
const portable = (text: string): string =>
  process.cwd() === sep ? text : text.replaceAll(process.cwd() + sep, `.${sep}`);

function failureOf(error: unknown): Failure {
  if (error instanceof PluginError) {
    return {
      kind: 'plugin',
      plugin: error.plugin,
      problem: portable(error.problem),
      frames: userFrames(error),
    };
  }
  if (!(error instanceof Error)) return { kind: 'ours', message: String(error) };
  const { message, stack } = error;
  if (error instanceof BadPluginFile) return { kind: 'file', message, found: error.found };
  return error instanceof InputError ? { kind: 'input', message } : { kind: 'ours', message, stack };
}

function errorOf(failure: Failure): Error {
  switch (failure.kind) {
    case 'plugin': {
      const { plugin, problem, frames } = failure;
      return new PluginError(plugin, problem, { cause: new RemoteCause(problem, frames) });
    }
    case 'file':
      return Object.assign(new BadPluginFile(failure.message), { found: failure.found });
    case 'input':
      return new InputError(failure.message);
    case 'ours':
      return Object.assign(new Error(failure.message), { stack: failure.stack });
  }
}

export const sendChunk = ({ error, ...rest }: Chunk): SentChunk => ({
  ...rest,
  failure: error && failureOf(error),
});

export const receiveChunk = ({ failure, ...rest }: SentChunk): Chunk => ({
  ...rest,
  error: failure && errorOf(failure),
});

/** An error as callers get it, wherever it arose. It names the plugin's file, as two may hold the same name. */
export function finalError(error: unknown, plugins: readonly PluginHandle[]): unknown {
  if (!(error instanceof PluginError)) return error;
  const { plugin, problem, cause } = error;
  const final = new PluginError(plugin, portable(problem), { cause });
  const handle = plugins.find(({ role, config }) => role === plugin.role && config.label === plugin.label);
  const file = handle && fileOf(handle.choice);
  if (file && !plugin.label.includes(file) && userFrames(error).length === 0) {
    final.message += `\n    in ${file}`;
  }
  return final;
}
