import type { MatchingRule, Mechanism, PriceRule } from '../../sdk/index.js';

// The map is keyed by `create`, which a renamed copy of a mechanism keeps.
const rules = new WeakMap<object, MatchingRule | PriceRule>();

/** Records the rule that a mechanism was made from, so that `check` can test the rule's own contract. */
export function wrapping<Made extends Mechanism>(rule: MatchingRule | PriceRule, mechanism: Made): Made {
  rules.set(keyOf(mechanism), rule);
  return mechanism;
}

export function ruleOf(mechanism: Mechanism): MatchingRule | PriceRule | undefined {
  return rules.get(keyOf(mechanism));
}

const keyOf = ({ create }: { create: object }): object => create;
