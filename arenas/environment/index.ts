export type { Observation } from '../core/observation.js';
export type {
  Environment,
  Opening,
  SharedEnvironment,
  SharedOpening,
  SharedTransition,
  Transition,
} from './environment.js';
export type { EnvironmentOptions, SharedEnvironmentOptions } from './options.js';
