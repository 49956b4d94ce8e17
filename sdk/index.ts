/**
 * What a plugin author imports.
 *
 * @module chainmarket/sdk
 */
export * from './agent.js';
export type * from './events.js';
export { everyPeriod, type Decide, type Observation } from './every-period.js';
export * from './hold-until.js';
export * from './matching-rule.js';
export * from './mechanism.js';
export type { ParamsSchema, PluginDefinition } from './plugin.js';
export * from './portable-math.js';
export * from './price-rule.js';
export * from './random.js';
export * from './round-price.js';
export * from './rules.js';
export * from './scenario.js';
export * from './step.js';
export * from './withdraw.js';
