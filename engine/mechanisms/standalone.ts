// The mechanisms that are not made from a rule.
export { callMarket } from './call-market.js';
export { continuous } from './continuous/continuous.js';
export { greedy, openOutcry } from './greedy.js';
export { naiveTradeReduction } from './naive-trade-reduction.js';
