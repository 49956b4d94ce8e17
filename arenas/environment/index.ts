export type { Observation } from '../core/observation.js';
export type { Environment, Opening, Transition } from './environment.js';
export type { EnvironmentOptions } from './environment.js';
