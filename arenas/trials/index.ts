export type { ExecutionOptions, Progress } from './execution.js';
export { startWorker, type QueueWorker, type QueueWorkerOptions } from './queue/start-worker.js';
