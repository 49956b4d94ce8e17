export type { ExecutionOptions, Progress } from './execution.js';
