import { agentNotices } from '../../report/notices/agent-notices.js';
import type { Notice } from '../../core/notice.js';
import type { AgentChoice } from '../../core/plugins/choice.js';
import { namer } from '../../report/plugin-names.js';
import type { PluginHandle } from '../../core/plugins/handle.js';
import { AverageTally } from './average-tally.js';
import { averageTrial } from './average-trial.js';
import type { AuditContext } from '../context.js';
import { isSearch } from '../markets.js';
import type { AverageGain } from '../result.js';

/** Notices that do not apply: an audit may try extreme claims, and its strategies never trade with each other. */
const IGNORED_NOTICES = ['out-of-scale', 'losses-feed-others'];

/** Does a strategy pay on average? The notices are those that any command gives on agents. */
export async function askAverage(
  { runner, mechanism, source, config: { seed, share, trials, alone } }: AuditContext,
  agents: readonly PluginHandle<AgentChoice>[],
): Promise<{ average: AverageGain[]; notices: Notice[] }> {
  const tallies = agents.map(() => new AverageTally());
  await runner.run(
    {
      kind: averageTrial,
      title: 'Comparing strategies with the truth',
      setup: { source, seed, share, ...(alone && { alone }) },
      count: trials,
      plugins: [...agents, mechanism],
    },
    (deviations) => deviations?.forEach((deviation, at) => tallies[at].add(deviation)),
  );
  const nameOf = namer(agents.map(({ config }) => config));
  const play = {
    mechanism: mechanism.config.label,
    traits: mechanism.traits,
    patience: source.config.patience ?? 0,
    market: undefined,
    agents: agents.map(({ config, traits }, at) => ({
      name: nameOf(config.label),
      traits,
      evidence: tallies[at].evidence,
    })),
  };
  const givenTraders = !isSearch(source) && source.traders !== undefined;
  return {
    average: tallies.map((tally, at) => tally.result(agents[at].config.label, agents.length)),
    notices: agentNotices([play], { shared: false, givenTraders }).filter(
      ({ code }) => !IGNORED_NOTICES.includes(code),
    ),
  };
}
