import type { Command } from 'commander';
import type { ReproduceOptions } from '../../../experiments/reproduce/reproduce.js';
import { addOutputFlags, addSeedFlag, asNumber, addExecutionFlags } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

export function addCommand(program: Command): void {
  const command = program
    .command('reproduce')
    .description("run the paper's experiments or the classic ones, and compare with the published figures")
    .option('--study <name>', 'paper, or laboratory for the continuous auction (default: paper)')
    .option('--quick', 'only the table, with 4 trials a point and a coarser search; 20 for laboratory')
    .option('--trials <n>', 'measured markets for each point (default: 100, or 200 for laboratory)', asNumber)
    .option(
      '--tuning-trials <n>',
      'tuning markets for each point (default: twice --trials, at most 20, or 6 with --quick)',
      asNumber,
    )
    .option('--size <n>', 'traders per side (default: 5000)', asNumber);
  addOutputFlags(addExecutionFlags(addSeedFlag(command))).action(
    async (flags: ReproduceOptions & OutputFlags) => {
      const { reproduceArena, summarizeStudy } = await import('../../../experiments/reproduce/reproduce.js');
      await present(reproduceArena, { ...flags }, summarizeStudy);
    },
  );
}
