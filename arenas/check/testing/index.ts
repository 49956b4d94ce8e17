/**
 * The assertions of `chainmarket check`, for a plugin's own tests under any test framework.
 *
 * @module chainmarket/testing
 */
export * from './assertions.js';
export type * from './outcome.js';
