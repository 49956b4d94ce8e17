import {
  openEnvironment,
  openSharedEnvironment,
  type Environment,
  type SharedEnvironment,
} from '../environment/environment.js';
import {
  environmentSettings,
  sharedSettings,
  type EnvironmentOptions,
  type SharedEnvironmentOptions,
} from '../environment/options.js';
import { withHost } from './host.js';

/** Makes markets that your own code plays a period at a time, with `reset` and `step`, as an agent would. */
export async function createEnvironment(given: EnvironmentOptions = {}): Promise<Environment> {
  const options = environmentSettings(given);
  return withHost(options, (host) => openEnvironment(host, options));
}

/** Makes markets that several learners of yours play together. Orders, observations and rewards go by their labels. */
export async function createSharedEnvironment<Label extends string>(
  given: SharedEnvironmentOptions<Label>,
): Promise<SharedEnvironment<Label>> {
  const options = sharedSettings(given);
  return withHost(options, (host) => openSharedEnvironment(host, options));
}
