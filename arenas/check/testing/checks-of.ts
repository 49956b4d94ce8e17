import { ruleOf } from '../../../engine/internal.js';
import { agentChecks } from './agent-checks.js';
import { mechanismChecks } from './mechanism-checks.js';
import type { Subject } from './play.js';
import type { Check } from './property.js';
import { matchingRuleChecks, priceRuleChecks } from './rule-checks.js';

/** Every check of a plugin, in the order in which to run them. A mechanism also gets the checks of its rule. */
export function checksOf(subject: Subject): Check[] {
  if ('agent' in subject) return agentChecks(subject.agent);
  const { mechanism } = subject;
  const rule = ruleOf(mechanism.plugin);
  const checks = mechanismChecks(mechanism);
  if (!rule) return checks;
  const own =
    rule.kind === 'price-rule' ? priceRuleChecks(rule, mechanism) : matchingRuleChecks(rule, mechanism);
  return checks.toSpliced(
    checks.findIndex(({ basic }) => basic),
    0,
    ...own,
  );
}
