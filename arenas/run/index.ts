export type * from './result.js';
export type { RunOptions } from './run.js';
