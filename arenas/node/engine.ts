/**
 * One market at a time, in this process: traders, mechanisms and the exact optimum.
 *
 * @module chainmarket/engine
 */
import './platform.js';

export * from '../../engine/index.js';
export type { ReadOptions } from '../core/markets/read-options.js';
export { readTraders } from './files/read-traders.js';
