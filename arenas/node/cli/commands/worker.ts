import type { Command } from 'commander';
import type { QueueWorkerOptions } from '../../queue/worker-options.js';
import { asNumber } from '../flags.js';

export function addCommand(program: Command): void {
  program
    .command('worker')
    .description('run the trials that other commands put on a queue, until stopped')
    .requiredOption('--queue <url>', 'a Redis server, such as redis://127.0.0.1:6379')
    .option('--workers <n>', 'child processes (default: one per core)', asNumber)
    .action(async (flags: QueueWorkerOptions) => {
      const { startWorker } = await import('../../queue/start-worker.js');
      const { printable } = await import('../terminal.js');
      const onNotice = (text: string): boolean => process.stderr.write(printable(`${text}\n`));
      const worker = await startWorker({ ...flags, onNotice });
      await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
      await worker.close();
    });
}
