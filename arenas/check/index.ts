export type * from './testing/outcome.js';
export type { CheckOptions } from './check.js';
export type * from './result.js';
