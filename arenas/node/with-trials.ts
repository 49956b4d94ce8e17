import { InputError } from '../../engine/errors.js';
import { fileOf } from '../common/plugins/load.js';
import { PluginFiles } from './loader/plugin-files.js';
import type { InFolder } from '../common/output.js';
import { limitsOf, type ExecutionOptions } from '../common/trials/execution.js';
import { finalError } from './pool/failure.js';
import { runInOrder } from '../common/trials/in-order.js';
import { inProcess } from '../common/trials/in-process.js';
import { moduleName, VERSION } from './installation.js';
import { entriesOf, type Entry, type Executor } from '../common/trials/job.js';
import { Journal } from './journal/journal.js';
import type { PluginHandle, TrialRunner } from '../common/trials/trial.js';

async function openExecutor(options: ExecutionOptions, files: PluginFiles): Promise<Executor> {
  const { workers = 0, queue } = options;
  if (workers === 0 && queue === undefined) return inProcess(files);
  const { Pool } = await import('./pool/pool.js');
  const pool = new Pool(Math.max(workers, 1), limitsOf(options), files);
  if (queue === undefined) return pool;
  const { openQueue } = await import('./queue/submit.js');
  return openQueue(queue, limitsOf(options), pool);
}

/**
 * Gives `work` a runner, and shuts it down afterwards. With `out`, finished trials go to a journal there.
 *
 * @param work - Describes its plugins, then calls `begin` with everything that decides its result, then runs
 *   batches. A journal that was begun with anything else, or with other plugin code, is refused.
 */
export async function withTrials<Result>(
  options: ExecutionOptions & InFolder & { readonly out?: string },
  work: (runner: TrialRunner, begin: (config: unknown) => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const files = new PluginFiles();
  const executor = await openExecutor(options, files);
  let journal: Journal | undefined;

  function checkReach({ role, choice }: Pick<Entry, 'role' | 'choice'>): void {
    if (typeof choice === 'string' || (!options.workers && options.queue === undefined)) return;
    const { name } = 'plugin' in choice ? choice.plugin : choice;
    throw new InputError(
      `The ${role} ${name} is an object, which cannot be sent to another process. ` +
        'Give its name or the path of its file, or leave out workers and queue.',
    );
  }

  async function describe<Choice extends Entry['choice']>(
    role: Entry['role'],
    choice: Choice,
  ): Promise<PluginHandle<Choice>> {
    checkReach({ role, choice });
    const file = fileOf(choice);
    const digest = file === null ? undefined : (await files.bundle(file)).digest;
    const entry = { role, choice, label: file ?? role, digest: digest ?? '' };
    try {
      const description = await executor.describe(entry);
      const bundle = file === null ? undefined : await files.bundle(file, description.loaded);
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

  const runner: TrialRunner = {
    describeAgent: (choice) => describe('agent', choice),
    describeMechanism: (choice) => describe('mechanism', choice),
    async run(batch, fold) {
      const { kind, title, setup, count } = batch;
      const entries = entriesOf(batch);
      entries.forEach(checkReach);
      const job = { kind: moduleName(kind.module), setup, entries };
      // Nothing tells whether an object's code has changed, so its trials are never taken from a journal.
      const page = entries.every(({ choice }) => typeof choice === 'string') ? journal?.page(job) : undefined;
      try {
        await page?.confirm(async (from) => {
          const { signal } = new AbortController();
          return (await executor.run(job, { from, to: from + 1 }, signal, kind)).results[0];
        });
        await runInOrder({
          count,
          executor,
          page,
          run: (range, signal) => executor.run(job, range, signal, kind),
          fold,
          progress: (done) => options.onProgress?.({ title, done, total: count }),
        });
      } catch (error) {
        throw finalError(error, entries);
      }
    },
  };

  function begin(config: unknown): void {
    journal?.close();
    if (options.out === undefined) return;
    options.beforeJournal?.();
    journal = Journal.open(options.out, { version: VERSION, config, files: files.digests() });
  }

  try {
    return await work(runner, (config) => Promise.resolve(config).then(begin));
  } finally {
    journal?.close();
    await executor.close();
  }
}
