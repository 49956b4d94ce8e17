import { validate } from '../../engine/internal.js';
import {
  environmentSchema,
  openEnvironment,
  type Environment,
  type EnvironmentOptions,
} from '../environment/environment.js';
import { withHost } from './host.js';

/** Makes markets that your own code plays a period at a time, with `reset` and `step`, as an agent would. */
export async function createEnvironment(given: EnvironmentOptions = {}): Promise<Environment> {
  const options = validate(environmentSchema, given);
  return withHost(options, (host) => openEnvironment(host, options));
}
