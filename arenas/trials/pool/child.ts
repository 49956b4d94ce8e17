// What a child process runs.
import type { Bundle } from '../../plugins/bundle.js';
import { PluginFiles } from '../../plugins/plugin-files.js';
import type { Limits } from '../execution.js';
import { sendChunk, type SentChunk } from '../failure.js';
import { moduleUrl } from '../installation.js';
import type { Chunk, Job, Range } from '../job.js';
import { describe, perform } from '../perform.js';
import type { TrialKind } from '../trial.js';
import { startWatchdog, watched } from './watched.js';

/** A job with its compiled files. With an empty kind, its one result is the description of its one entry. */
export interface Assignment {
  readonly job: Job;
  readonly bundles: Readonly<Record<string, Bundle>>;
  /** Left out when no plugin comes from a file. */
  readonly limits?: Limits;
  /** In megabytes, the heap at which V8 itself gives up. */
  readonly heap: number;
}

export interface Task {
  /** Left out when it is that of the task before. */
  readonly assignment?: Assignment;
  readonly range: Range;
}

const [parent, note] = process.argv.slice(2);
startWatchdog(Number(parent), note);

// Standard error is kept for Node's own last words.
process.stderr.write = process.stdout.write.bind(process.stdout);
// A plugin's stray promise must not take down the trials of others.
process.on('uncaughtException', () => undefined);

let current: Assignment;
let files: PluginFiles;

async function carryOut(job: Job, range: Range): Promise<Chunk> {
  try {
    if (!job.kind) return { results: [await describe(job.entries[0], files)], milliseconds: 0 };
    const module = (await import(moduleUrl(job.kind).href)) as { trialKind: TrialKind<unknown, unknown> };
    return await perform(module.trialKind, job, range, files);
  } catch (error) {
    return { results: [], error: error as Error, milliseconds: 0 };
  }
}

export default async function runTask({ assignment, range }: Task): Promise<SentChunk> {
  if (assignment) {
    current = assignment;
    files = new PluginFiles(assignment.bundles);
  }
  const { job, limits } = current;
  return sendChunk(await watched(job.entries, limits, () => carryOut(job, range)));
}
