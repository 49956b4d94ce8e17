import type { Command } from 'commander';
import type { SweepOptions } from '../../../experiments/sweep/sweep.js';
import { addMarketFlags, addOutputFlags, asNumber, collect, addExecutionFlags } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

type Flags = Omit<SweepOptions, 'vary'> &
  OutputFlags & { vary?: string[]; mechanism?: string[]; agent?: string[] };

const EXAMPLES = `
Examples:
  chainmarket sweep --vary patience=2:10:2 --mechanism chain-mcafee --mechanism posted-queue
  chainmarket sweep --vary smoothing=0.05,0.2,0.8 --vary volatility=0,0.05 --mechanism chain-ewma`;

export function addCommand(program: Command): void {
  const command = program
    .command('sweep')
    .description('measure the efficiency of mechanisms as one or two settings vary')
    .option(
      '--vary <name=values>',
      "interarrival, volatility, patience, size, spread or a plugin's parameter, with values as 1,2,5 or " +
        "FROM:TO:STEP; once or twice (default: the paper's inter-arrival times)",
      collect,
    )
    .option(
      '--mechanism <plugin>',
      'NAME or ./file.ts, then :key=value,…; repeatable (default: chain-mcafee, chain-ewma, posted-queue, greedy)',
      collect,
    )
    .option('--agent <plugin>', 'an agent or a folder of them; repeatable (default: truthful)', collect)
    .option('--trials <n>', 'markets for each point (default: 20)', asNumber)
    .addHelpText('after', EXAMPLES);
  addOutputFlags(addExecutionFlags(addMarketFlags(command))).action(
    async ({ vary, mechanism: mechanisms, agent: agents, ...flags }: Flags) => {
      const { parseAxes } = await import('../../../experiments/sweep/axes.js');
      const { sweepArena } = await import('../../../experiments/sweep/sweep.js');
      const { summarizeSweep } = await import('../../../experiments/sweep/summary.js');
      const given = { ...flags, vary: vary && parseAxes(vary), mechanisms, agents };
      await present(sweepArena, given, summarizeSweep);
    },
  );
}
