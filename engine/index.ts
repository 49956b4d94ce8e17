/**
 * One market at a time, in this process: traders, mechanisms and the exact optimum.
 *
 * @module chainmarket/engine
 */
export { configure, type Configured } from './configure.js';
export { InputError, PluginError, type PluginIdentity } from './errors.js';
export { LIMITS } from './limits.js';
export type { TraderStatus } from './market/ledger.js';
export type { MarketEvent } from './market/public-events.js';
export type { AgentScore, MarketScore, TraderOutcome } from './market/score.js';
export * from './mechanisms/index.js';
export * from './simulate.js';
export { generateTraders, type GeneratorOptions } from './traders/generator.js';
export { readTraders, type ReadOptions } from './traders/csv/read-traders.js';
