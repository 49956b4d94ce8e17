import type { Agent, MatchingRule, Mechanism, PriceRule, Scenario } from '../../sdk/index.js';
import { atOnce, ruleOf, waitIfNeeded } from '../../engine/internal.js';
import { scenarioChecks } from './scenario-checks.js';
import { checksOf } from './testing/checks-of.js';
import type { Subject } from './testing/play.js';
import type { Effort } from './testing/effort.js';
import type { CheckHeading, Verdict, Check } from './testing/property.js';
import type { TrialKind } from '../core/trials/trial.js';
import { playSeries, type Series } from './fresh-starts.js';

/** What kind of plugin it is, and which checks it gets. */
export interface Plan {
  readonly kind: (Agent | Mechanism | MatchingRule | PriceRule | Scenario)['kind'];
  readonly headings: readonly CheckHeading[];
}

/** The results of each task. A `check` trial runs the check of its index; `series` has two trials. */
export interface TaskResults {
  readonly plan: Plan;
  readonly check: Verdict;
  readonly series: Series;
}

interface Task extends Effort {
  readonly task: keyof TaskResults;
}

const kindOf = (subject: Subject): Plan['kind'] =>
  'agent' in subject ? 'agent' : (ruleOf(subject.mechanism.plugin)?.kind ?? 'mechanism');

const headingOf = ({ name, claim, unit, basic = false }: Check): CheckHeading => ({
  name,
  claim,
  unit,
  basic,
});

/** A whole check is one trial: each trial reloads the plugin, which would hide any state that it carries. */
export const checkTrial: TrialKind<Task, TaskResults[keyof TaskResults]> = {
  id: 'check/check-trial',
  run({ task, ...effort }, index, { agents: [agent], mechanisms: [mechanism], scenario }) {
    const subject = agent ? { agent } : { mechanism };
    if (task === 'series') return waitIfNeeded(playSeries(subject, effort, index === 1));
    const checks = scenario ? scenarioChecks(scenario) : checksOf(subject);
    if (task === 'check') return (agent ? waitIfNeeded : atOnce)(checks[index].run(effort));
    return { kind: scenario ? 'scenario' : kindOf(subject), headings: checks.map(headingOf) };
  },
};
