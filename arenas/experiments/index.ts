export type { SettingValue } from './efficiency-trial.js';
export type { Scenario } from './reproduce/paper.js';
export { reproduce, type ReproduceOptions } from './reproduce/reproduce.js';
export type * from './reproduce/result.js';
export type { SearchRange } from './search.js';
export type { SweepAxis } from './sweep/axes.js';
export {
  sweep,
  type SweepConfig,
  type SweepOptions,
  type SweepResult,
  type SweepRow,
} from './sweep/sweep.js';
export type { MeanEfficiency } from './tally.js';
export type * from './tune/result.js';
export { tune, type TuneOptions } from './tune/tune.js';
export type { Objective, TuneSample } from './tuning.js';
