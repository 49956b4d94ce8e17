import type { Command } from 'commander';
import type { TournamentOptions } from '../../../tournament/tournament.js';
import {
  addLatencyFlag,
  addMarketFlags,
  addOutputFlags,
  asNumber,
  collect,
  once,
  addExecutionFlags,
} from '../flags.js';
import { present, type OutputFlags } from '../present.js';

type Flags = TournamentOptions & OutputFlags & { agent?: string[]; mechanism?: string[] };

export function addCommand(program: Command): void {
  const command = program
    .command('tournament')
    .description('rank agents under one or more mechanisms')
    .option(
      '--mechanism <plugin>',
      'NAME or ./file.ts, then :key=value,…; repeatable (default: chain-mcafee)',
      collect,
    )
    .option(
      '--agent <plugin>',
      'an entrant or a folder of them; repeatable (default: truthful and five misreporters)',
      collect,
    )
    .option('--trials <n>', 'markets to play; each entrant plays each trader once (default: 20)', asNumber)
    .option('--solo', "play each entrant alone among a field, so that none can affect another's score")
    .option('--field <plugin>', 'for --solo: the agent of the other traders (default: truthful)', once)
    .option('--share <x>', "for --solo: an entrant's share of the traders (default: 0.1)", asNumber)
    .option('--head-to-head', 'also play every pair of entrants alone')
    .option('--evolve', 'also ask which strategies take over if they spread by success')
    .option('--groups <n>', 'groups of traders in each mix of --evolve (default: up to 6)', asNumber);
  addOutputFlags(addExecutionFlags(addMarketFlags(addLatencyFlag(command)))).action(
    async ({ agent: agents, mechanism: mechanisms, ...flags }: Flags) => {
      const { tournamentArena } = await import('../../../tournament/tournament.js');
      const { disqualified } = await present(tournamentArena, { ...flags, agents, mechanisms });
      if (disqualified.length > 0) process.exitCode = 1;
    },
  );
}
