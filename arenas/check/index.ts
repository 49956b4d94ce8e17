export type * from './testing/outcome.js';
export * from './check.js';
export type * from './result.js';
