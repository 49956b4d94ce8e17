export type { Observation } from '../../sdk/index.js';
export type {
  Environment,
  Opening,
  SharedEnvironment,
  SharedOpening,
  SharedTransition,
  Transition,
} from './environment.js';
export type { EnvironmentOptions, SharedEnvironmentOptions } from './options.js';
