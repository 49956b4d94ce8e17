/**
 * The assertions of `chainmarket check`, for a plugin's own tests under any test framework.
 *
 * @module chainmarket/testing
 */
import './platform.js';

export * from '../check/testing/assertions.js';
export type * from '../check/testing/outcome.js';
