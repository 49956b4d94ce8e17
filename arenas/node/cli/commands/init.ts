import type { Command } from 'commander';
import { show, type OutputFlags, optionsFrom } from '../present.js';

export function addCommand(program: Command): void {
  program
    .command('init')
    .description('write a starter project, replacing no file')
    .argument('[dir]', 'its folder (default: this one)')
    .option('--json', 'print only JSON')
    .action(async (folder: string | undefined, flags: OutputFlags) => {
      const { init, initOptionsSchema: schema } = await import('../../init/init.js');
      const { summarizeInit } = await import('../../init/summary.js');
      const { options } = await optionsFrom({ command: 'init', schema }, { folder, config: flags.config });
      await show(await init(options), flags, summarizeInit);
    });
}
