import type { Command } from 'commander';
import type { RunOptions } from '../../../run/run.js';
import { addLatencyFlag, addMarketFlags, addOutputFlags, asNumber, collect, once } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

type Flags = RunOptions & OutputFlags & { agent?: string[] };

export function addCommand(program: Command): void {
  const command = program
    .command('run')
    .description('play one market under one mechanism')
    .option('--mechanism <plugin>', 'NAME or ./file.ts, then :key=value,… (default: chain-mcafee)', once)
    .option('--agent <plugin>', 'an agent or a folder of them; repeatable (default: truthful)', collect)
    .option('--keep-agents', "assign a trader file's traders by its agent column");
  addOutputFlags(addMarketFlags(addLatencyFlag(command)))
    .option('--outcomes <file>', 'save a CSV row for each trader')
    .option('--events <file>', 'save every market event as JSON Lines')
    .option(
      '--replay-from <period>',
      "where the replay of --out starts (default: the market's start)",
      asNumber,
    )
    .action(async ({ agent: agents, ...flags }: Flags) => {
      const { runArena } = await import('../../../run/run.js');
      const { summarizeRun } = await import('../../../run/summary.js');
      await present(runArena, { ...flags, agents }, (result) => summarizeRun(result));
    });
}
