/**
 * One market at a time, in this process: traders, mechanisms and the exact optimum.
 *
 * @module chainmarket/engine
 */
import './platform.js';

export * from '../../engine/index.js';
