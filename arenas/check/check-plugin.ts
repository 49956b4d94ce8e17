import { PluginError } from '../../engine/index.js';
import type { Effort } from './testing/effort.js';
import type { CheckOutcome } from './testing/outcome.js';
import { failureOf, outcomesOf, verdictOf, type Verdict } from './testing/property.js';
import { unreadNotices } from './testing/unread-fields.js';
import { NO_CARRIED_STATE } from './testing/sameness-checks.js';
import { fieldNotices } from '../core/markets/field-notices.js';
import type { Notice } from '../core/notice.js';
import type { TrialRunner } from '../core/trials/trial.js';
import { checkTrial, type Plan, type TaskResults } from './check-trial.js';
import { compareSeries } from './fresh-starts.js';
import type { PluginHandle } from '../core/plugins/handle.js';

/** A plugin that hangs or ends its process also ends its trial, so the runner's error is reported as this check. */
const FINISHES = {
  name: 'finishes',
  claim: 'it neither hangs nor ends its process',
  unit: 'run',
  basic: true,
};

/** Runs every check of one plugin wherever trials run. A program restarts for every market, so it gets fewer markets. */
export async function checkPlugin(
  runner: TrialRunner,
  plugin: PluginHandle,
  asked: Effort,
): Promise<{ kind: Plan['kind']; checks: CheckOutcome[]; notices: Notice[] }> {
  const effort = plugin.traits.program
    ? { ...asked, trials: Math.ceil(asked.trials / 10), shrinks: 30 }
    : asked;
  const title = `Checking ${plugin.config.label}`;
  async function perform<Name extends keyof TaskResults>(
    task: Name,
    count: number,
    results: TaskResults[Name][] = [],
  ): Promise<TaskResults[Name][]> {
    const batch = { kind: checkTrial, title, setup: { task, ...effort }, count, plugins: [plugin] };
    await runner.run(batch, (result) => results.push(result as TaskResults[Name]));
    return results;
  }

  const [{ kind, headings }] = await perform('plan', 1);
  const verdicts: Verdict[] = [];
  try {
    await perform('check', headings.length, verdicts);
    if (kind !== 'scenario' && verdicts.every(({ outcome }) => outcome.status === 'passed')) {
      const [forward, backward] = await perform('series', 2);
      const failure = compareSeries(forward, backward);
      const at = headings.findIndex(({ name }) => name === NO_CARRIED_STATE);
      if (failure)
        verdicts[at] = verdictOf(headings[at], { ...verdicts[at].outcome, status: 'failed', failure });
    }
  } catch (error) {
    if (!(error instanceof PluginError)) throw error;
    const nothing = { trials: 0, examined: 0, failure: null };
    const unfinished = headings.slice(verdicts.length);
    verdicts.push(...unfinished.map((heading) => verdictOf(heading, { ...nothing, status: 'blocked' })));
    verdicts.unshift(verdictOf(FINISHES, { ...nothing, status: 'failed', failure: failureOf(error, null) }));
  }
  const ignored = [...new Set(verdicts.flatMap((verdict) => verdict.ignored))];
  const { label } = plugin.config;
  const notices =
    kind === 'scenario' ? fieldNotices(ignored, `the scenario ${label}`) : unreadNotices(ignored, label);
  return { kind, checks: outcomesOf(verdicts), notices };
}
