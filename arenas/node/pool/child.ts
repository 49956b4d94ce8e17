// What a child process runs.
import '../platform.js';
import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { InputError } from '../../../engine/index.js';
import type { Bundle } from '../loader/bundle.js';
import { guardExit } from '../loader/exit-guard.js';
import { PluginFiles } from '../loader/plugin-files.js';
import type { Limits } from '../../core/trials/execution.js';
import { programErrors } from '../programs/protocol.js';
import { sendChunk, type SentChunk } from './failure.js';
import { BUILD } from '../installation.js';
import type { Chunk, Job, Range } from '../../core/trials/job.js';
import { describe, perform } from '../../core/trials/perform.js';
import { limitGarbage, stopPretenuring } from './pretenuring.js';
import { TRIAL_KINDS } from './trial-kinds.js';
import { chargeAllTo, drainLeftovers, startWatchdog, watched } from './watched.js';
import type { PluginHandle } from '../../core/plugins/handle.js';

/** A job with its compiled files. With an empty kind, its one result is the handle of its one plugin. */
export interface CompiledJob extends Job {
  readonly bundles: Readonly<Record<string, Bundle>>;
  /** Left out when no plugin comes from a file. */
  readonly limits?: Limits;
  /** In megabytes, the heap at which V8 itself gives up. */
  readonly heap: number;
}

export interface Request {
  /** Left out when it is that of the request before. */
  readonly job?: CompiledJob;
  readonly range: Range;
}

export interface Answer {
  readonly chunk: SentChunk;
  /** Whether a plugin has left a callback waiting, which could run during other plugins' trials. */
  readonly hasLeftovers: boolean;
}

const REINSTALLED = "chainmarket's own code has changed since this program started. Start it again.";
const LEFTOVER = /^(Timeout|Immediate|FSReq|ProcessWrap)/;

limitGarbage();
stopPretenuring();
guardExit();
startWatchdog(Number(process.argv[2]));

// Some packages write to any channel that they find.
const send = process.send!.bind(process);
process.send = undefined;
// Standard error is kept for Node's own crash messages.
process.stderr.write = process.stdout.write.bind(process.stdout);
programErrors.descriptor = process.stdout.fd;
// A plugin's stray promise must not take down the trials of others.
process.on('uncaughtException', () => undefined);

let current: CompiledJob;
let files: PluginFiles;

async function describeFile(plugin: PluginHandle): Promise<PluginHandle> {
  // The time that packages take to load is not the plugin's.
  await files.prepared(plugin.config.file!);
  chargeAllTo(0);
  return describe(plugin, files);
}

async function runJob(job: Job, range: Range): Promise<Chunk> {
  try {
    if (process.argv[3] !== BUILD) throw new InputError(REINSTALLED);
    if (!job.kind) return { results: [await describeFile(job.plugins[0])], milliseconds: 0 };
    return await perform(await TRIAL_KINDS[job.kind](), job, range, files, drainLeftovers);
  } catch (error) {
    return { results: [], error: error as Error, milliseconds: 0 };
  }
}

async function answer(request: Request): Promise<void> {
  if (request.job) {
    current = request.job;
    files = new PluginFiles(current.bundles, current.limits?.timeLimit, current.limits?.cache);
  }
  const chunk = sendChunk(
    await watched(current.plugins, current.limits, () => runJob(current, request.range)),
  );
  // The parent may end this process as soon as it has the answer.
  if (process.stdout.writableLength > 0) await new Promise((resolve) => process.stdout.write('', resolve));
  const hasLeftovers = process.getActiveResourcesInfo().some((kind) => LEFTOVER.test(kind));
  send({ chunk, hasLeftovers } satisfies Answer);
}

process.on('message', (request: Request | 'exit') => {
  if (request === 'exit') process.exit();
  answer(request).catch((error: unknown) => {
    writeSync(2, inspect(error));
    process.kill(process.pid, 'SIGKILL');
  });
});
