import type { Command } from 'commander';
import type { ReproduceOptions } from '../../../experiments/reproduce/reproduce.js';
import { addOutputFlags, addSeedFlag, asNumber, addExecutionFlags } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

export function addCommand(program: Command): void {
  const command = program
    .command('reproduce')
    .description("make the paper's efficiency table and figures, beside its own numbers")
    .option('--quick', 'the table alone, with 4 trials a point and a coarser search')
    .option('--trials <n>', 'measured markets for each point (default: 100)', asNumber)
    .option(
      '--tuning-trials <n>',
      'tuning markets for each point (default: twice --trials, at most 20, or 6 with --quick)',
      asNumber,
    )
    .option('--size <n>', 'traders per side (default: 5000)', asNumber);
  addOutputFlags(addExecutionFlags(addSeedFlag(command))).action(
    async (flags: ReproduceOptions & OutputFlags) => {
      const { reproduceArena } = await import('../../../experiments/reproduce/reproduce.js');
      const { summarizeReproduce } = await import('../../../experiments/reproduce/summary.js');
      await present(reproduceArena, { ...flags }, summarizeReproduce);
    },
  );
}
