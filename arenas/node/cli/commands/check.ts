import type { Command } from 'commander';
import type { CheckOptions } from '../../../check/check.js';
import { addOutputFlags, addSeedFlag, asNumber, collect, addExecutionFlags } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

type Flags = CheckOptions & OutputFlags & { agent?: string[]; mechanism?: string[]; scenario?: string[] };

export function addCommand(program: Command): void {
  const command = program
    .command('check')
    .description('test plugins against their contracts')
    .argument('[plugins...]', 'NAME or ./file.ts of any kind, then :key=value,…; or a folder of files')
    .option('--agent <plugin>', 'a plugin that must be an agent; repeatable', collect)
    .option('--mechanism <plugin>', 'a plugin that must be a mechanism or a rule; repeatable', collect)
    .option('--scenario <plugin>', 'a plugin that must be a scenario; repeatable', collect)
    .option('--trials <n>', 'random markets for each check (default: 300)', asNumber);
  addOutputFlags(addExecutionFlags(addSeedFlag(command))).action(
    async (
      plugins: string[],
      { agent: agents, mechanism: mechanisms, scenario: scenarios, ...flags }: Flags,
    ) => {
      const { checkArena } = await import('../../../check/check.js');
      const { summarizeCheck } = await import('../../../check/summary.js');
      const { passed } = await present(
        checkArena,
        { ...flags, plugins, agents, mechanisms, scenarios },
        summarizeCheck,
      );
      if (!passed) process.exitCode = 1;
    },
  );
}
