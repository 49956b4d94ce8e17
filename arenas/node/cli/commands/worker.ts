import type { Command } from 'commander';
import type { QueueWorkerOptions } from '../../queue/worker-options.js';
import { asNumber } from '../flags.js';
import { optionsFrom } from '../present.js';

export function addCommand(program: Command): void {
  program
    .command('worker')
    .description('run the trials that other commands put on a queue, until stopped')
    .option('--queue <url>', 'a Redis server, such as redis://127.0.0.1:6379')
    .option('--workers <n>', 'child processes (default: one per core)', asNumber)
    .action(async (flags: Record<string, unknown>) => {
      const { startWorker } = await import('../../queue/start-worker.js');
      const { printable } = await import('../terminal.js');
      const onNotice = (text: string): boolean => process.stderr.write(printable(`${text}\n`));
      const { workerOptionsSchema: schema } = await import('../../queue/worker-options.js');
      const { options } = await optionsFrom({ command: 'worker', schema }, flags);
      const worker = await startWorker({ ...(options as unknown as QueueWorkerOptions), onNotice });
      await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
      await worker.close();
    });
}
