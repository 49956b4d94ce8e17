/**
 * Everything that the command line does, as typed functions.
 *
 * @module chainmarket
 */
export { InputError, PluginError } from '../engine/errors.js';
export type {
  GeneratedMarketConfig,
  GivenMarketConfig,
  MarketConfig,
  MarketOptions,
} from './market-source.js';
export type { Notice } from './notices.js';
export type { AgentChoice, MechanismChoice, PluginConfig } from './plugins/choice.js';
export {
  list,
  type ListOptions,
  type ListResult,
  type ParamListing,
  type PluginListing,
} from './plugins/list.js';
export type { OutputOptions, ResultHeader } from './report/output.js';
export type * from './run/result.js';
export { run, type RunOptions } from './run/run.js';
export type { Estimate } from './statistics.js';
export * from './trials/index.js';
export * from './tournament/index.js';
export * from './audit/index.js';
export * from './check/index.js';
export * from './experiments/index.js';
export * from './init/index.js';
