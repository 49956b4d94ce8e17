import type { Lineup } from './lineup-trial.js';

/** How many ways there are to give `groups` equal groups of traders to `agents` agents. */
export function countMixes(agents: number, groups: number): number {
  let count = 1;
  for (let group = 1; group <= groups; group++) count = (count * (agents - 1 + group)) / group;
  return count;
}

/** All of those ways, each as a sorted list of agents. */
export function mixesOf(agents: number, groups: number, lowest = 0): Lineup[] {
  if (groups === 0) return [[]];
  const mixes: Lineup[] = [];
  for (let agent = lowest; agent < agents; agent++) {
    for (const rest of mixesOf(agents, groups - 1, agent)) mixes.push([agent, ...rest]);
  }
  return mixes;
}

/** One agent in one mix. */
interface Cell {
  readonly agent: number;
  /** Who holds the other groups. */
  readonly others: Lineup;
  /** In how many orders the others could have been drawn. */
  readonly orders: number;
}

function ordersOf(sorted: Lineup): number {
  let orders = 1;
  let run = 0;
  sorted.forEach((agent, at) => {
    run = agent === sorted[at - 1] ? run + 1 : 1;
    orders = (orders * (at + 1)) / run;
  });
  return orders;
}

/**
 * The layout of a heuristic payoff table (Walsh, Das, Tesauro and Kephart, 2002): a score for each agent in
 * each mix that has it. Scores are listed mix by mix, and within a mix by agent.
 */
export class PayoffTable {
  readonly mixes: readonly Lineup[];
  private readonly cells: readonly Cell[];

  constructor(
    private readonly agents: number,
    groups: number,
  ) {
    this.mixes = mixesOf(agents, groups);
    this.cells = this.mixes.flatMap((mix) =>
      [...new Set(mix)].map((agent) => {
        const others = mix.toSpliced(mix.indexOf(agent), 1);
        return { agent, others, orders: ordersOf(others) };
      }),
    );
  }

  /** The chance of each mix, when every group's agent is drawn by these shares. */
  chances(shares: readonly number[]): number[] {
    return this.mixes.map((mix) => mix.reduce((chance, agent) => chance * shares[agent], ordersOf(mix)));
  }

  /** Each agent's expected score with one group, when the other groups' agents are drawn by their shares. */
  payoffs(scores: readonly number[], shares: readonly number[]): number[] {
    const payoffs = new Array<number>(this.agents).fill(0);
    this.cells.forEach(({ agent, others, orders }, cell) => {
      let chance = orders;
      for (const other of others) chance *= shares[other];
      payoffs[agent] += chance * scores[cell];
    });
    return payoffs;
  }
}
