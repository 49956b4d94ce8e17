/**
 * The commands that a browser can run, on built-in names and plugin objects. They give the same results as under Node.
 *
 * @module chainmarket/browser
 */
export { simulate, type SimulateOptions, type Simulation } from '../../engine/index.js';
export type * from '../audit/index.js';
export * from '../core/index.js';
export type {
  SettingValue,
  SweepAxis,
  SweepConfig,
  SweepOptions,
  SweepResult,
  SweepRow,
} from '../experiments/index.js';
export type * from '../environment/index.js';
export type * from '../exploit/index.js';
export type * from '../run/index.js';
export type * from '../tournament/index.js';
export * from './commands.js';
