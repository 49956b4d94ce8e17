export type * from '../testing/outcome.js';
export * from './check.js';
