import type { Agent, MatchingRule, Mechanism, PriceRule } from '../../sdk/index.js';
import { ruleOf } from '../../engine/mechanisms/wrapped-rule.js';
import { checksOf } from './testing/checks-of.js';
import type { Subject } from './testing/play.js';
import type { Effort } from './testing/effort.js';
import type { CheckHeading, Verdict } from './testing/property.js';
import type { TrialKind } from '../common/trials/trial.js';
import { playSeries, type Series } from './fresh-starts.js';

/** What kind of plugin it is, and which checks it gets. */
export interface Plan {
  readonly kind: (Agent | Mechanism | MatchingRule | PriceRule)['kind'];
  readonly headings: readonly CheckHeading[];
}

/** The results of each task. A `check` trial runs the check of its index; `series` has two trials. */
export interface TaskResults {
  readonly plan: Plan;
  readonly check: Verdict;
  readonly series: Series;
}

export interface Task extends Effort {
  readonly task: keyof TaskResults;
}

function planOf(subject: Subject): Plan {
  const kind = 'agent' in subject ? 'agent' : (ruleOf(subject.mechanism.plugin)?.kind ?? 'mechanism');
  const headings = checksOf(subject).map(({ name, claim, unit, basic = false }) => ({
    name,
    claim,
    unit,
    basic,
  }));
  return { kind, headings };
}

/** A whole check is one trial: each trial loads the plugin afresh, which would hide any state that it carries. */
export const trialKind: TrialKind<Task, TaskResults[keyof TaskResults]> = {
  module: 'check/check-trial',
  run({ task, ...effort }, index, { agents: [agent], mechanisms: [mechanism] }) {
    const subject = agent ? { agent } : { mechanism };
    if (task === 'plan') return planOf(subject);
    return task === 'check' ? checksOf(subject)[index].run(effort) : playSeries(subject, effort, index === 1);
  },
};
