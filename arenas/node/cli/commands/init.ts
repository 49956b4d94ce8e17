import type { Command } from 'commander';
import { show, type OutputFlags } from '../present.js';

export function addCommand(program: Command): void {
  program
    .command('init')
    .description('write a starter project, overwriting nothing')
    .argument('[dir]', 'its folder (default: this one)')
    .option('--json', 'print only JSON')
    .action(async (folder: string | undefined, flags: OutputFlags) => {
      const { init } = await import('../../init/init.js');
      const { summarizeInit } = await import('../../init/summary.js');
      await show(await init({ folder }), flags, summarizeInit);
    });
}
