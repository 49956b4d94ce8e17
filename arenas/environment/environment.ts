import { InputError } from '../../engine/index.js';
import { suggest } from '../../engine/internal.js';
import type { MarketRules, Observation, Order } from '../../sdk/index.js';
import type { Host } from '../core/host.js';
import type { Notice } from '../core/notice.js';
import { openEpisodes } from './episodes.js';
import type { EnvironmentSettings, SharedSettings } from './options.js';

/** How a market begins. */
export interface Opening {
  /** What has happened up to the first period's arrivals. */
  readonly observation: Observation;
  /** The public rules. */
  readonly rules: MarketRules;
  /** This market's seed. Give it to `reset` or to `run` to play the market again. */
  readonly seed: number;
}

/** What one period's orders led to. */
export interface Transition {
  /** What has happened since, up to the next period's arrivals. */
  readonly observation: Observation;
  /** The true utility in the observation's outcomes. */
  readonly reward: number;
  /** Whether the market is over. */
  readonly terminated: boolean;
}

/** Markets that your own code plays, a period at a time. */
export interface Environment {
  /** How the market's input may have been misread. An opponent whose orders are rejected is added as its market ends. */
  readonly notices: readonly Notice[];
  /** Opens the market that `run` plays with this seed. Without one, it opens the next trial of the last seed, which is random if none was ever given. */
  reset(options?: { readonly seed?: number }): Opening;
  /** Takes this period's orders, clears, and runs on through the next period's arrivals. */
  step(orders: readonly Order[]): Transition;
  /** Drops the market under way, and ends any opponent that is a program. */
  close(): void;
}

/** How a market with several learners begins. */
export interface SharedOpening<Label extends string = string> extends Omit<Opening, 'observation'> {
  /** What each learner has seen, up to the first period's arrivals. */
  readonly observations: Readonly<Record<Label, Observation>>;
}

/** What one period's orders led to, for several learners. */
export interface SharedTransition<Label extends string = string> {
  /** What each learner has seen since, up to the next period's arrivals. */
  readonly observations: Readonly<Record<Label, Observation>>;
  /** The true utility in each learner's outcomes. */
  readonly rewards: Readonly<Record<Label, number>>;
  /** Whether the market is over. It ends for all at once. */
  readonly terminated: boolean;
}

/** Markets that several learners of yours play together. Each sees only its own traders. */
export interface SharedEnvironment<Label extends string = string> extends Pick<
  Environment,
  'notices' | 'close'
> {
  /** Opens a market, as {@link Environment.reset} does. */
  reset(options?: { readonly seed?: number }): SharedOpening<Label>;
  /** Takes this period's orders by label, clears, and runs on through the next period's arrivals. A learner that is left out sends none. */
  step(orders: Readonly<Partial<Record<Label, readonly Order[]>>>): SharedTransition<Label>;
}

function rewardOf({ outcomes }: Observation): number {
  let reward = 0;
  for (const outcome of outcomes) if (outcome.status === 'traded') reward += outcome.utility;
  return reward;
}

export async function openEnvironment(
  host: Host,
  { label, ...options }: EnvironmentSettings,
): Promise<Environment> {
  const episodes = await openEpisodes(host, { ...options, learners: [label] });
  return {
    notices: episodes.notices,
    close: () => episodes.close(),
    reset(given) {
      const { observations, rules, seed } = episodes.reset(given);
      return { observation: observations[0], rules, seed };
    },
    step(orders) {
      if (!Array.isArray(orders)) throw new InputError('A step takes an array of orders. For none, give [].');
      const { observations, terminated } = episodes.step([orders]);
      return { observation: observations[0], reward: rewardOf(observations[0]), terminated };
    },
  };
}

/** Each learner's orders. It checks them all first, so that a step that is refused changes nothing. */
function ordersOf(learners: readonly string[], byLabel: object): Order[][] {
  if (Object.prototype.toString.call(byLabel) !== '[object Object]') {
    const example = JSON.stringify({ [learners[0]]: [] });
    throw new InputError(`A step takes an object of orders by learner, such as ${example}.`);
  }
  const orders = learners.map((): Order[] => []);
  for (const [label, own = []] of Object.entries(byLabel)) {
    if (!learners.includes(label))
      throw new InputError(`There is no learner "${label}". ${suggest(label, learners)}`);
    if (!Array.isArray(own))
      throw new InputError(`The orders of "${label}" must be an array. For none, give [].`);
    orders[learners.indexOf(label)] = own as Order[];
  }
  return orders;
}

export async function openSharedEnvironment(host: Host, options: SharedSettings): Promise<SharedEnvironment> {
  const { learners } = options;
  const episodes = await openEpisodes(host, options);
  const byLabel = <Value>(values: readonly Value[]): Record<string, Value> =>
    Object.fromEntries(learners.map((label, at) => [label, values[at]]));
  return {
    notices: episodes.notices,
    close: () => episodes.close(),
    reset(given) {
      const { observations, rules, seed } = episodes.reset(given);
      return { observations: byLabel(observations), rules, seed };
    },
    step(orders) {
      const { observations, terminated } = episodes.step(ordersOf(learners, orders));
      return {
        observations: byLabel(observations),
        rewards: byLabel(observations.map(rewardOf)),
        terminated,
      };
    },
  };
}
