export type { Observation } from '../common/observation.js';
export type { Environment, EnvironmentOptions, Opening, Transition } from './environment.js';
