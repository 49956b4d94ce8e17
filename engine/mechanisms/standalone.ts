// The mechanisms that are not made from a rule.
export { continuous } from './continuous/continuous.js';
export { greedy } from './greedy.js';
export { naiveTradeReduction } from './naive-trade-reduction.js';
export { openOutcry } from './open-outcry.js';
