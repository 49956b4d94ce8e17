/**
 * Everything that the command line does, as typed functions.
 *
 * @module chainmarket
 */
export { InputError, PluginError } from '../../engine/errors.js';
export type {
  GeneratedMarketConfig,
  GivenMarketConfig,
  MarketConfig,
  MarketOptions,
} from '../common/market-source.js';
export type { Notice } from '../common/notices/notice.js';
export type { AgentChoice, MechanismChoice, PluginConfig } from '../common/plugins/choice.js';
export { list, type ListOptions, type ListResult, type ParamListing, type PluginListing } from './list.js';
export type { OutputOptions, ResultHeader } from '../common/output.js';
export type * from '../run/result.js';
export { run, type RunOptions } from '../run/run.js';
export type { Estimate } from '../common/statistics.js';
export type { ExecutionOptions, Progress } from '../common/trials/execution.js';
export { startWorker, type QueueWorker, type QueueWorkerOptions } from './queue/start-worker.js';
export * from '../tournament/index.js';
export * from '../audit/index.js';
export * from '../check/index.js';
export * from '../experiments/index.js';
export * from './init/index.js';
