import type { AgentChoice } from '../../common/plugins/choice.js';
import type { PluginHandle } from '../../common/trials/trial.js';
import { AverageTally } from './average-tally.js';
import { trialKind } from './average-trial.js';
import type { Inquiry } from '../inquiry.js';
import type { AverageGain } from '../result.js';

/** Does a strategy pay on average? */
export async function askAverage(
  { runner, mechanism, source, config: { seed, share, trials } }: Inquiry,
  agents: readonly PluginHandle<AgentChoice>[],
): Promise<AverageGain[]> {
  const tallies = agents.map(() => new AverageTally());
  await runner.run(
    {
      kind: trialKind,
      title: 'Comparing strategies with the truth',
      setup: { source, seed, share },
      count: trials,
      agents,
      mechanisms: [mechanism],
    },
    (deviations) => deviations?.forEach((deviation, at) => tallies[at].add(deviation)),
  );
  return tallies.map((tally, at) => tally.result(agents[at].config.label, agents.length));
}
