export type { Observation } from '../core/observation.js';
export type { Environment, EnvironmentOptions, Opening, Transition } from './environment.js';
