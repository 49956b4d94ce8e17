import { createRandom, type Fill, type Mechanism } from '../../sdk/index.js';
import { derivedSeed, shuffle } from '../chance.js';
import type { Configured } from '../configure.js';
import { holdersOf } from '../traders/holders.js';
import type { Population } from '../traders/population.js';
import { watchAmbient } from '../guard/ambient.js';
import type { MarketSetup } from './market-loop.js';
import { playMarket, type PlayedMarket } from './play-market.js';
import { createPlayer, type Contestant } from './player.js';
import type { MarketEvent } from './public-events.js';
import { outOfTurn } from '../guard/turn.js';

/** A scored market and the training markets that come before it. */
export interface Markets {
  /** Decides the lotteries, the deal and the agents' random streams. */
  readonly seed: number;
  readonly scored: Population;
  training(round: number): Population;
}

/** Gives each of so many holders the index of an agent. A holder is an owner, or a trader who has none. */
export type Assigner = (holders: { readonly size: number }, seed: number) => Uint16Array;

export interface MarketSpec {
  readonly markets: Markets;
  readonly mechanism: Configured<Mechanism>;
  /** Their labels must differ. */
  readonly agents: readonly Contestant[];
  /** The default deals the traders evenly. */
  readonly assigner?: Assigner;
  /** The agent of each trader of the scored market, in place of the dealer's. */
  readonly assignment?: Uint16Array;
  /** Plays of one market that differ in this give the agents other random streams. */
  readonly rotation?: number;
  /** Sees the scored market. */
  readonly onEvent?: (event: MarketEvent) => void;
  /** Leaves the books out of `onEvent`. They are most of its cost. */
  readonly skipBooks?: boolean;
  /** Sees the scored market's trades, at a fraction of the cost of `onEvent`. */
  readonly onFill?: (fill: Fill) => void;
}

/**
 * Deals the traders at random into equal hands, and gives hand h to the agent `hands[h]`. The hands depend
 * on the seed and their number alone, so rotating `hands` has every agent play every trader once.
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

/** Deals the holders, and gives each trader its holder's agent. */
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

/** Plays the training markets, and then the scored one. */
export function trainAndPlay(spec: MarketSpec): PlayedMarket {
  // A mechanism is created before its market's own watch begins.
  const stopWatching = watchAmbient();
  try {
    return playMarket(train(spec));
  } finally {
    stopWatching();
  }
}

/**
 * Creates the agents, trains those that ask for it, and sets up the scored market. Everybody takes part in
 * training, but an agent that asked for fewer markets sends a stand-in to the others and learns nothing there.
 * Call it under {@link watchAmbient}.
 */
export function train(spec: MarketSpec): MarketSetup {
  const { markets, mechanism, agents, assigner, rotation = 0, onEvent, onFill } = spec;
  const assignment = byOwner(assigner ?? assignGroups(agents.map((_, index) => index)));
  const players = agents.map((agent) => createPlayer(agent, markets.seed, rotation));

  const rounds = Math.max(0, ...agents.map(({ plugin }) => plugin.training ?? 0));
  for (let round = rounds; round > 0; round--) {
    const seed = derivedSeed(markets.seed, 'training', round);
    const population = markets.training(round);
    const trainees = agents.map((agent, index) =>
      round <= (agent.plugin.training ?? 0) ? players[index] : createPlayer(agent, seed, rotation),
    );
    playMarket({
      population,
      mechanism,
      players: trainees,
      assignment: assignment(population, seed),
      seed,
      training: true,
    });
  }

  const { scored: population, seed } = markets;
  return {
    population,
    mechanism,
    players,
    assignment: spec.assignment ?? assignment(population, seed),
    seed,
    training: false,
    onEvent: onEvent && outOfTurn(onEvent),
    skipBooks: spec.skipBooks,
    onFill,
  };
}

/** Markets for traders who are given, not generated. They can only train on themselves. */
export function fixedMarkets(population: Population, seed: number): Markets {
  return { seed, scored: population, training: () => population };
}
