import { truthful } from '../../../agents/index.js';
import { configure } from '../../../engine/configure.js';
import { playContest, type Dealer, type Markets } from '../../../engine/market/contest.js';
import type { Ledger } from '../../../engine/market/ledger.js';
import type { PlayedMarket } from '../../../engine/market/play-market.js';
import { Sum } from '../../../engine/sum.js';
import type { Population } from '../../../engine/traders/population.js';
import { createRandom, type Agent } from '../../../sdk/index.js';
import type { Afresh, TrialKind } from '../../common/trials/trial.js';
import { gainOver } from '../gain.js';
import { marketsAt, type AuditSource } from '../markets.js';
import { endingOf, replayWhole } from '../replay/whole-replay.js';

export interface AverageSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly share: number;
}

/** How one strategy did in one trial. Gains are shares of the optimum per trader. */
export interface Deviation {
  /** The mean over its traders. */
  readonly gain: number;
  /** The largest gain or loss of any one of them. */
  readonly largest: number;
  readonly traders: number;
  readonly gained: number;
  readonly lost: number;
  /** False if every trader's last order was the truth, and it changed nobody's utility. */
  readonly lied: boolean;
  readonly faults: number;
  readonly firstFault: string | null;
}

/** A small market is played again with other deviators, until this many traders and periods have been. */
const TRIAL_SIZE = 4000;
const OTHERS = { ...configure<Agent>(truthful), label: 'the truthful others' };

const deviatorCount = (size: number, share: number): number =>
  Math.min(size, Math.max(1, Math.round(share * size)));

/**
 * Spaces the deviators evenly in order of arrival, so that they meet as little as their number allows. Every
 * trader is as likely as any other to be one, and each round takes those next to the last round's.
 */
export function deviators(size: number, share: number, seed: number, round: number): number[] {
  const count = deviatorCount(size, share);
  const start = createRandom(seed, 'deviators').integer(0, size - 1) + round;
  return Array.from({ length: count }, (_, turn) => (start + Math.floor((turn * size) / count)) % size);
}

function roundsFor({ size, spans }: Population, share: number): number {
  const periods = spans.reduce((sum, { first, last }) => sum + last - first + 1, 0);
  const disjoint = Math.floor(size / deviatorCount(size, share));
  return Math.max(1, Math.min(disjoint, Math.floor(TRIAL_SIZE / (size + periods))));
}

function dealerOf(share: number, round: number): Dealer {
  return ({ size }, seed) => {
    const deal = new Uint16Array(size);
    for (const trader of deviators(size, share, seed, round)) deal[trader] = 1;
    return deal;
  };
}

interface Comparison {
  readonly markets: Markets;
  readonly afresh: Afresh;
  readonly baseline: Ledger;
  readonly share: number;
}

async function deviate({ markets, afresh, baseline, share }: Comparison, agent: number): Promise<Deviation> {
  const population = markets.scored;
  const rounds = roundsFor(population, share);
  const play = (round: number): Promise<PlayedMarket> =>
    afresh({ agents: [agent], mechanism: 0, seed: [markets.seed, round] }, ({ agents, mechanism }) =>
      playContest({
        markets,
        mechanism,
        agents: [OTHERS, ...agents],
        dealer: dealerOf(share, round),
        rotation: round,
      }),
    );
  const total = new Sum();
  let [largest, traders, gained, lost, faults] = [0, 0, 0, 0, 0];
  let firstFault: string | null = null;
  let lied = false;
  for (let round = 0; round < rounds; round++) {
    const { ledger, deal, conduct } = await play(round);
    faults += conduct[1].faults;
    firstFault ??= conduct[1].firstFault ?? null;
    for (let trader = deal.indexOf(1); trader >= 0; trader = deal.indexOf(1, trader + 1)) {
      const gain = gainOver(endingOf(baseline, trader), endingOf(ledger, trader), population.values[trader]);
      total.add(gain);
      largest = Math.max(largest, Math.abs(gain));
      traders++;
      lied ||= gain !== 0 || !ledger.toldTruth(trader);
      if (gain > 0) gained++;
      else if (gain < 0) lost++;
    }
  }
  const unit = population.optimum / population.size;
  const gain = total.total / traders / unit;
  return { gain, largest: largest / unit, traders, gained, lost, lied, faults, firstFault };
}

/** Compares each strategy with the truth in one market. The result is `null` if its optimum is 0. */
export const trialKind: TrialKind<AverageSetup, Deviation[] | null> = {
  module: 'audit/average/average-trial',
  async run({ source, seed, share }, index, { agents, scenario }, afresh) {
    const markets = marketsAt(source, seed, index, scenario);
    const population = markets.scored;
    if (population.optimum === 0) return null;
    const baseline = await afresh({ agents: [], mechanism: 0, seed: [markets.seed, 0] }, ({ mechanism }) =>
      replayWhole({ mechanism, population, seed: markets.seed }),
    );
    const deviations: Deviation[] = [];
    for (const agent of agents.keys())
      deviations.push(await deviate({ markets, afresh, baseline, share }, agent));
    return deviations;
  },
};
