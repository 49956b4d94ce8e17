import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../engine/index.js';
import type { AgentChoice, MechanismChoice, ScenarioChoice } from '../core/plugins/choice.js';
import { fileOf } from '../core/plugins/load.js';
import { limitsOf, type ExecutionOptions } from '../core/trials/execution.js';
import { inProcess } from '../core/trials/in-process.js';
import { jobOf, type Entry, type Executor } from '../core/trials/job.js';
import { runBatch } from '../core/trials/run-batch.js';
import type { Batch, PluginHandle, TrialRunner } from '../core/trials/trial.js';
import type { Journal } from './journal/journal.js';
import { guardExit } from './loader/exit-guard.js';
import type { PluginFiles } from './loader/plugin-files.js';
import { finalError } from './pool/failure.js';

async function openExecutor(options: ExecutionOptions, files: PluginFiles): Promise<Executor> {
  const { workers = 0, queue } = options;
  if (workers === 0 && queue === undefined) {
    guardExit();
    return inProcess(files, setImmediate);
  }
  const { Pool } = await import('./pool/pool.js');
  const pool = new Pool(Math.max(workers, 1), limitsOf(options), files);
  if (queue === undefined) return pool;
  const { openQueue } = await import('./queue/submit.js');
  return openQueue(queue, limitsOf(options), pool);
}

/** Runs one command's trials here, in child processes or through a queue, which open when first needed. */
export class NodeRunner implements TrialRunner {
  private executor: Executor | undefined;
  private journal: Journal | undefined;

  constructor(
    private readonly options: ExecutionOptions,
    private readonly files: PluginFiles,
    private readonly openJournal?: (config: unknown) => Journal,
  ) {}

  describeAgent(choice: AgentChoice): Promise<PluginHandle<AgentChoice>> {
    return this.describe('agent', choice);
  }

  describeMechanism(choice: MechanismChoice): Promise<PluginHandle<MechanismChoice>> {
    return this.describe('mechanism', choice);
  }

  describeScenario(choice: ScenarioChoice): Promise<PluginHandle<ScenarioChoice>> {
    return this.describe('scenario', choice);
  }

  begin(config: unknown): void {
    this.journal = this.openJournal?.(config);
  }

  async run<Setup, Result>(
    batch: Batch<Setup, Result>,
    fold: (result: Result, index: number) => void,
  ): Promise<void> {
    const job = jobOf(batch);
    const executor = await this.executorFor(job.entries);
    // There is no way to tell whether an object's code has changed, so its trials are never taken from a journal.
    const page = job.entries.every(({ choice }) => typeof choice === 'string')
      ? this.journal?.page(job)
      : undefined;
    try {
      await runBatch(batch, job, fold, { executor, page, onProgress: this.options.onProgress });
    } catch (error) {
      throw finalError(error, job.entries);
    }
  }

  async close(): Promise<void> {
    this.journal?.close();
    await this.executor?.close();
  }

  private async executorFor(entries: readonly Pick<Entry, 'role' | 'choice'>[]): Promise<Executor> {
    const { workers, queue } = this.options;
    for (const { role, choice } of entries) {
      if (typeof choice === 'string' || (!workers && queue === undefined)) continue;
      const { name } = 'plugin' in choice ? choice.plugin : choice;
      throw new InputError(
        `The ${role} ${name} is an object, which cannot be sent to another process. ` +
          'Give its name or the path of its file, or leave out workers and queue.',
      );
    }
    return (this.executor ??= await openExecutor(this.options, this.files));
  }

  private async describe<Choice extends Entry['choice']>(
    role: Entry['role'],
    choice: Choice,
  ): Promise<PluginHandle<Choice>> {
    const executor = await this.executorFor([{ role, choice }]);
    const file = fileOf(choice);
    const digest = file === null ? '' : (await this.files.bundle(file)).digest;
    const entry = { role, choice, label: file ?? role, digest };
    try {
      const description = await executor.describe(entry);
      const bundle = file === null ? undefined : await this.files.bundle(file, description.loaded);
      return {
        choice,
        ...description,
        digest: bundle?.digest ?? description.config.name,
        loaded: bundle?.loaded,
      };
    } catch (error) {
      throw finalError(error, [entry]);
    }
  }
}
