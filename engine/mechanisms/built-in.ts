import type { Mechanism } from '../../sdk/index.js';
import { matchingRules, mechanisms, priceRules } from './index.js';
import { ruleOf } from './wrapped-rule.js';

const BUILT_IN = new Set(
  [mechanisms, matchingRules, priceRules].flatMap((named) => Object.values<unknown>(named)),
);

/** Whether a mechanism runs no code but ours. */
export const isBuiltIn = (mechanism: Mechanism): boolean =>
  BUILT_IN.has(mechanism) || BUILT_IN.has(ruleOf(mechanism));
