import { isObservable } from 'rxjs';
import { createRandom, type Agent, type Fill, type Mechanism, type Strategy } from '../../sdk/index.js';
import { cachedFor } from '../cached.js';
import { derivedSeed, shuffle } from '../chance.js';
import { paramsCopy, type Configured } from '../configure.js';
import { PluginError, thrownBy } from '../errors.js';
import { clockReaders, seededIdentity, watchAmbient } from '../guard/ambient.js';
import { beginPlay } from '../guard/leftovers.js';
import { giveTurn, outOfTurn } from '../guard/turn.js';
import { atOnce, type Waiting } from '../guard/waiting.js';
import { holdersOf, type Population } from '../traders/population.js';
import type { WaitSettings } from './answers.js';
import type { MarketSetup } from './market-loop.js';
import { NO_WAITING_OPPONENTS, RunningMarket, type PlayedMarket } from './play-market.js';
import type { MarketEvent } from './public-events.js';
import { Seat } from './seat.js';

/** A scored market and the training markets that come before it. */
export interface Markets {
  /** Decides the lotteries, the assignment and the agents' random streams. */
  readonly seed: number;
  readonly scored: Population;
  /** @param left - Counts down to 1, the last market before the scored one. */
  training(left: number): Population;
}

/** Gives each of so many holders the index of an agent. A holder is an owner, or a trader who has none. */
export type Assigner = (holders: { readonly size: number }, seed: number) => Uint16Array;

export interface MarketSpec {
  readonly markets: Markets;
  readonly mechanism: Configured<Mechanism>;
  /** The agents' labels must differ. */
  readonly agents: readonly (Configured<Agent> & {
    /** Names the agent's random streams. The default is its label. */
    readonly stream?: string;
    /** How many periods late its orders reach the market. */
    readonly latency?: number;
    readonly waiting?: WaitSettings;
  })[];
  /** The default gives each agent an equal share of the traders. */
  readonly assigner?: Assigner;
  /** The agent of each trader of the scored market, in place of the assigner's. */
  readonly assignment?: Uint16Array;
  /** Plays of one market that differ in this give the agents other random streams. */
  readonly rotation?: number;
  /** Sees the scored market. */
  readonly onEvent?: (event: MarketEvent) => void;
  /** Leaves the books out of `onEvent`. They are most of its cost. */
  readonly skipBooks?: boolean;
  /** Sees the scored market's trades, at a fraction of the cost of `onEvent`. */
  readonly onFill?: (fill: Fill) => void;
  /** Has the mechanism give its reasons and figures, for `onEvent`, until this returns false. */
  readonly explain?: () => boolean;
  /** With `explain`, sees each change in a figure, even without the books. */
  readonly onFigure?: MarketSetup['onFigure'];
}

/**
 * Splits the traders at random into equal groups, and gives group g to the agent `groups[g]`. The split depends
 * on the seed and the number of groups alone, so rotating `groups` has every agent play every trader once.
 */
export function assignGroups(groups: readonly number[]): Assigner {
  return ({ size }, seed) => {
    const assignment = new Uint16Array(size);
    if (groups.length === 1) return assignment.fill(groups[0]);
    const random = createRandom(seed, 'deal');
    const start = random.integer(0, groups.length - 1);
    for (let trader = 0; trader < size; trader++)
      assignment[trader] = groups[(start + trader) % groups.length];
    return shuffle(assignment, random);
  };
}

/** Assigns the holders, and gives each trader its holder's agent. */
function byOwner(assigner: Assigner): (population: Population, seed: number) => Uint16Array {
  return (population, seed) => {
    if (!population.owners) return assigner(population, seed);
    const holders = holdersOf(population);
    const assignment = new Uint16Array(population.size);
    assigner({ size: holders.length }, seed).forEach((agent, holder) => {
      for (const trader of holders.at(holder)) assignment[trader] = agent;
    });
    return assignment;
  };
}

const SECOND_ARROW =
  'create lacks its second arrow. It is given { params, random }, and must return the function that is given ' +
  'the market. Write: create: () => (market) => market.arrivals$.pipe(…), or create: () => everyPeriod(…)';

/** A `create` that reads one of these fields has mistaken its argument for the market. */
const MARKET_FIELD = /\$$|^(rules|period|market|arrivals)$/;

/** Runs an agent's `create`, and seats the strategy that it returns. */
function createSeat(agent: MarketSpec['agents'][number], seed: number, rotation: number): Seat {
  const { label, stream = label, latency, waiting } = agent;
  const identity = seededIdentity('agent', label, [stream, seed, rotation]);
  if (clockReaders.has(agent.plugin)) clockReaders.add(identity);
  let wantedMarket = false;
  const given = {
    params: paramsCopy(agent),
    random: createRandom('agent', stream, seed, rotation),
    cached: cachedFor(identity, agent.plugin.name, waiting?.store),
  };
  const context = new Proxy(given, {
    get(target, key) {
      wantedMarket ||= MARKET_FIELD.test(String(key));
      return Reflect.get(target, key) as unknown;
    },
  });
  let strategy: unknown;
  try {
    giveTurn(identity);
    strategy = agent.plugin.create(context);
  } catch (cause) {
    throw wantedMarket ? new PluginError(identity, SECOND_ARROW, { cause }) : thrownBy(identity, cause, 0);
  } finally {
    giveTurn(undefined);
  }
  if (typeof strategy === 'function') return new Seat(identity, strategy as Strategy, latency, waiting);
  if (wantedMarket || isObservable(strategy)) throw new PluginError(identity, SECOND_ARROW);
  const hint =
    strategy instanceof Promise
      ? ' It cannot be async. Await inside everyPeriod, or at the top of the file.'
      : '';
  throw new PluginError(identity, `create must return a function: () => (market) => orders$.${hint}`);
}

/** Plays the training markets, and then the scored one. */
export function* playing(spec: MarketSpec): Waiting<PlayedMarket> {
  // A mechanism is created before its market's own watch begins.
  const stopWatching = watchAmbient();
  const endPlay = beginPlay();
  try {
    return yield* new RunningMarket(yield* training(spec)).play();
  } finally {
    endPlay();
    stopWatching();
  }
}

/** {@link playing}, for agents that do not wait. */
export const trainAndPlay = (spec: MarketSpec): PlayedMarket => atOnce(playing(spec));

/** {@link training}, for a market that will be played a step at a time. */
export const train = (spec: MarketSpec): MarketSetup => atOnce(training(spec), NO_WAITING_OPPONENTS);

/**
 * Creates the agents, trains those that ask for it, and sets up the scored market. Everybody takes part in
 * training, but an agent that asked for fewer markets is played in the others by a fresh copy, and learns nothing there.
 * Call it under {@link watchAmbient}.
 */
function* training(spec: MarketSpec): Waiting<MarketSetup> {
  const { markets, mechanism, agents, assigner, rotation = 0, onEvent, onFill } = spec;
  const assignment = byOwner(assigner ?? assignGroups(agents.map((_, index) => index)));
  const seats = agents.map((agent) => createSeat(agent, markets.seed, rotation));

  for (let left = Math.max(0, ...agents.map(({ plugin }) => plugin.training ?? 0)); left > 0; left--) {
    const seed = derivedSeed(markets.seed, 'training', left);
    const population = markets.training(left);
    yield* new RunningMarket({
      population,
      mechanism,
      seats: agents.map((agent, index) =>
        left <= (agent.plugin.training ?? 0)
          ? seats[index].forAnotherMarket()
          : createSeat(agent, seed, rotation),
      ),
      assignment: assignment(population, seed),
      seed,
      training: true,
    }).play();
  }

  const { scored: population, seed } = markets;
  return {
    population,
    mechanism,
    seats,
    assignment: spec.assignment ?? assignment(population, seed),
    seed,
    training: false,
    onEvent: onEvent && outOfTurn(onEvent),
    skipBooks: spec.skipBooks,
    explain: spec.explain,
    onFigure: spec.onFigure,
    onFill,
  };
}

/** Markets for traders who are given, not generated. They can only train on themselves. */
export function fixedMarkets(population: Population, seed: number): Markets {
  return { seed, scored: population, training: () => population };
}
