import type { Command } from 'commander';
import { addOutputFlags } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

export function addCommand(program: Command): void {
  const command = program
    .command('list')
    .description('show plugins, with their parameters and guarantees')
    .argument('[plugins...]', 'names or files (default: every built-in plugin)');
  addOutputFlags(command).action(async (plugins: string[], flags: OutputFlags) => {
    const { listArena, summarizeList } = await import('../../list.js');
    await present(listArena, { ...flags, plugins }, summarizeList);
  });
}
