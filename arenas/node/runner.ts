import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../engine/index.js';
import type { MarketConfig } from '../core/markets/source.js';
import { limitsOf, type ExecutionOptions } from '../core/trials/execution.js';
import { inProcess } from '../core/trials/perform.js';
import { jobOf, type Executor } from '../core/trials/job.js';
import { runBatch } from '../core/trials/run-batch.js';
import type { Batch, TrialRunner } from '../core/trials/trial.js';
import { unloadedHandle, type PluginHandle, type ChoiceFor, type Role } from '../core/plugins/handle.js';
import type { Journal } from './journal/journal.js';
import { guardExit } from './loader/exit-guard.js';
import type { PluginFiles } from './loader/plugin-files.js';
import { finalError } from './pool/failure.js';
import { OnDemand } from './pool/on-demand.js';

type Options = ExecutionOptions & { readonly onDemand: boolean };

async function openExecutor(options: Options, files: PluginFiles): Promise<Executor> {
  const { workers = 0, queue, onDemand } = options;
  if (workers === 0 && queue === undefined) {
    guardExit();
    return inProcess(files, setImmediate);
  }
  const { Pool } = await import('./pool/pool.js');
  const limits = { ...limitsOf(options), cache: files.cache };
  const pool = new Pool(Math.max(workers, 1), limits, files);
  if (queue === undefined) return onDemand ? new OnDemand(pool, files) : pool;
  const { openQueue } = await import('./queue/submit.js');
  return openQueue(queue, limits, pool);
}

/** Runs one command's trials here, in child processes or through a queue, which open when first needed. */
export class NodeRunner implements TrialRunner {
  private executor: Executor | undefined;
  private journal: Journal | undefined;

  constructor(
    private readonly options: Options,
    private readonly files: PluginFiles,
    private readonly openJournal?: (config: unknown) => Journal,
  ) {}

  async describe<Kind extends Role>(
    role: Kind,
    choice: ChoiceFor<Kind>,
  ): Promise<PluginHandle<ChoiceFor<Kind>>> {
    const unloaded = unloadedHandle(role, choice);
    const executor = await this.executorFor([unloaded]);
    const { file } = unloaded.config;
    try {
      const handle = { ...(await executor.describe(unloaded)), choice };
      if (file === null) return handle;
      const { digest, loaded } = await this.files.bundle(file, handle.loaded);
      return { ...handle, digest, loaded };
    } catch (error) {
      throw finalError(error, [unloaded]);
    }
  }

  begin(config: unknown): void {
    this.journal = this.openJournal?.(config);
    const { market } = config as { market?: MarketConfig };
    if (market && this.executor instanceof OnDemand) this.executor.expectMarket(market);
  }

  async run<Setup, Result>(
    batch: Batch<Setup, Result>,
    fold: (result: Result, index: number) => void,
  ): Promise<void> {
    const job = jobOf(batch);
    const executor = await this.executorFor(job.plugins);
    if (executor instanceof OnDemand) executor.expectTrials(batch.count);
    // There is no way to tell whether an object's code has changed, so its trials are never taken from a journal.
    const page = job.plugins.every(({ choice }) => typeof choice === 'string')
      ? this.journal?.page(job)
      : undefined;
    try {
      await runBatch(batch, fold, { executor, page, onProgress: this.options.onProgress });
    } catch (error) {
      throw finalError(error, job.plugins);
    }
  }

  async close(): Promise<void> {
    this.journal?.close();
    await this.executor?.close();
  }

  private async executorFor(plugins: readonly PluginHandle[]): Promise<Executor> {
    const { workers, queue } = this.options;
    for (const { role, choice } of plugins) {
      if (typeof choice === 'string' || (!workers && queue === undefined)) continue;
      const { name } = 'plugin' in choice ? choice.plugin : choice;
      throw new InputError(
        `The ${role} ${name} is an object, which cannot be sent to another process. ` +
          'Give its name or the path of its file, or leave out workers and queue.',
      );
    }
    return (this.executor ??= await openExecutor(this.options, this.files));
  }
}
