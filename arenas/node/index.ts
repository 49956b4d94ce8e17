/**
 * Everything that the command line does, as typed functions.
 *
 * @module chainmarket
 */
export type * from '../audit/index.js';
export type * from '../check/index.js';
export * from '../core/index.js';
export type * from '../environment/index.js';
export type * from '../experiments/index.js';
export type * from '../exploit/index.js';
export type * from '../run/index.js';
export type * from '../tournament/index.js';
export * from './commands.js';
export type * from '../import/result.js';
export { createEnvironment, createSharedEnvironment } from './create-environment.js';
export * from './init/index.js';
export type { ListOptions, ListResult, ParamListing, PluginListing } from './list.js';
export { startWorker } from './queue/start-worker.js';
export type { QueueWorker, QueueWorkerOptions } from './queue/worker-options.js';
