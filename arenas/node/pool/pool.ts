import type { Bundle } from '../loader/bundle.js';
import { fileOf } from '../../core/plugins/load.js';
import type { PluginFiles } from '../loader/plugin-files.js';
import type { Limits } from '../../core/trials/execution.js';
import type { Chunk, Executor, Job, Range } from '../../core/trials/job.js';
import { isFromFile, type PluginHandle } from '../../core/plugins/handle.js';
import { describe } from '../../core/trials/perform.js';
import type { CompiledJob } from './child.js';
import { ChildSlot } from './child-slot.js';

/** Compiles a job's files here, so that every child runs the same code. None of it runs here. */
export async function compileJob(job: Job, limits: Limits, files: PluginFiles): Promise<CompiledJob> {
  const bundles: Record<string, Bundle> = {};
  for (const { choice, loaded } of job.plugins) {
    const file = fileOf(choice);
    if (file !== null) bundles[file] = await files.bundle(file, loaded);
  }
  // The watchdog enforces the limit. V8's own is a last resort: near it, collecting garbage takes all the time.
  const heap = Math.max(4096, 3 * limits.memoryLimit);
  return { ...job, bundles, heap, limits: job.plugins.some(isFromFile) ? limits : undefined };
}

/** Runs trials in child processes, each started when it is first needed. */
export class Pool implements Executor {
  readonly chunkMilliseconds = 100;
  private readonly all: readonly ChildSlot[];
  private readonly idle: ChildSlot[];
  private readonly waiting: ((slot: ChildSlot) => void)[] = [];
  private readonly compiled = new WeakMap<Job, Promise<CompiledJob>>();

  constructor(
    readonly concurrency: number,
    private readonly limits: Limits,
    private readonly files: PluginFiles,
  ) {
    this.all = Array.from({ length: concurrency }, () => new ChildSlot());
    this.idle = [...this.all];
  }

  async describe(handle: PluginHandle): Promise<PluginHandle> {
    if (!isFromFile(handle)) return describe(handle, this.files);
    const { results, error } = await this.run(
      { kind: '', setup: null, plugins: [handle] },
      { from: 0, to: 1 },
    );
    if (error) throw error;
    return results[0] as PluginHandle;
  }

  async run(job: Job, range: Range, signal?: AbortSignal): Promise<Chunk> {
    const compiled = this.compiled.get(job) ?? compileJob(job, this.limits, this.files);
    this.compiled.set(job, compiled);
    return this.runCompiled(await compiled, range, signal);
  }

  async runCompiled(job: CompiledJob, range: Range, signal?: AbortSignal): Promise<Chunk> {
    const slot = this.idle.pop() ?? (await new Promise<ChildSlot>((resolve) => this.waiting.push(resolve)));
    try {
      return await slot.run(job, range, signal);
    } finally {
      const next = this.waiting.shift();
      if (next) next(slot);
      else this.idle.push(slot);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((slot) => slot.close()));
  }
}
