// `chainmarket/engine` as a browser gets it. Node's entry point adds `readTraders`.
export { configure, type Configured } from './configure.js';
export { InputError, PluginError, type PluginIdentity } from './errors.js';
export { LIMITS } from './limits.js';
export type { Explanation, GivenReason, PlottedFigure } from './market/explainer.js';
export type { TraderStatus } from './market/ledger.js';
export type { Losses } from './market/losses.js';
export type { MarketEvent } from './market/public-events.js';
export type { AgentScore, MarketScore, TraderOutcome } from './market/score.js';
export * from './mechanisms/index.js';
export * from './scenarios/index.js';
export * from './simulate.js';
export { generateTraders, type GeneratorOptions } from './traders/generator.js';
