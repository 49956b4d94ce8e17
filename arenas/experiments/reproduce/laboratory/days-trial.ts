import { trainAndPlay, trialSeed } from '../../../../engine/internal.js';
import { marketsOf, type MarketSource } from '../../../core/markets/source.js';
import type { TrialKind } from '../../../core/trials/trial.js';

/** Trial t of agent a has the index t × agents + a. */
interface DaysSetup {
  readonly source: MarketSource;
  readonly seed: number;
  readonly days: number;
  readonly periods: number;
}

export interface Day {
  readonly efficiency: number;
  readonly prices: readonly number[];
}

/** Plays one market with one agent for everybody, as `run` would. */
export const daysTrial: TrialKind<DaysSetup, Day[]> = {
  id: 'experiments/reproduce/laboratory/days-trial',
  run({ source, seed, days, periods }, index, { agents, mechanisms: [mechanism], scenario }) {
    const markets = marketsOf(source, trialSeed(seed, Math.floor(index / agents.length)), scenario);
    const { population, ledger } = trainAndPlay({
      markets,
      mechanism,
      agents: [agents[index % agents.length]],
    });
    const played = Array.from({ length: days }, () => ({ surplus: 0, prices: [] as number[] }));
    for (let trader = 0; trader < population.size; trader++) {
      if (!ledger.traded(trader)) continue;
      const day = played[Math.floor((population.arrivals[trader] - 1) / periods)];
      // The auctioneer keeps nothing, so the traders' utility is the whole surplus.
      day.surplus += ledger.utility(trader);
      if (population.buys[trader]) day.prices.push(ledger.prices[trader]);
    }
    return played.map(({ surplus, prices }) => ({
      efficiency: (surplus * days) / population.optimum,
      prices,
    }));
  },
};
