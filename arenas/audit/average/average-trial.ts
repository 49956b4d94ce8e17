import { Sum, type Ledger } from '../../../engine/internal.js';
import { summed, type AgentEvidence } from '../../report/notices/evidence.js';
import type { TrialKind } from '../../core/trials/trial.js';
import { gainOver } from '../../core/lies/gain.js';
import { marketsAt, type AuditSource } from '../markets.js';
import { endingOf, replayWhole } from '../../core/lies/whole-replay.js';
import { bestSurpluses } from '../surpluses.js';
import { replayAlone } from './alone.js';
import { deviatorRounds, playDeviators, type PlayedRound } from './deviators.js';

interface AverageSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly share: number;
  readonly alone?: boolean;
}

/** How one strategy did in one trial. Gains are shares of the optimum per trader. */
export interface Deviation {
  /** The mean gain of the strategy's traders. */
  readonly gain: number;
  /** The largest gain or loss of any one of them. */
  readonly largest: number;
  /** The largest surplus that any trader of the market could have with a partner. */
  readonly stake: number;
  readonly traders: number;
  /** How many owners of equal size would be as good a sample as those who deviated. Absent without owners. */
  readonly holders?: number;
  /** How many deviators have a best possible surplus of the same order of magnitude as `stake`. */
  readonly staked: number;
  /** How many deviators traded, with the truth or with the strategy. */
  readonly traded: number;
  readonly gained: number;
  readonly lost: number;
  /** False if every trader's last order was the truth, and it changed nobody's utility. */
  readonly lied: boolean;
  readonly faults: number;
  readonly firstFault: string | null;
  readonly evidence?: AgentEvidence;
}

/** A surplus of at least this share of the largest counts as being of the same order of magnitude. */
const SAME_ORDER = 0.1;

/** What every strategy of a trial is compared with. */
interface Baseline {
  readonly ledger: Ledger;
  readonly values: Float64Array;
  /** The optimum per trader. */
  readonly unit: number;
  /** Each trader's best surplus, and the largest of those. */
  readonly surpluses: Float64Array;
  readonly stake: number;
  /** How many traders the rounds' weighted sum stands for. */
  readonly represented: number;
}

function deviationOf(rounds: readonly PlayedRound[], baseline: Baseline): Deviation {
  const { ledger, values, unit, surpluses, stake, represented } = baseline;
  const total = new Sum();
  const counts = { traders: 0, staked: 0, traded: 0, gained: 0, lost: 0, faults: 0 };
  let largest = 0;
  let lied = false;
  for (const { deviators, weight, faults } of rounds) {
    counts.faults += faults;
    for (const { trader, claim, toldTruth, ending } of deviators) {
      const value = values[trader];
      const gain = gainOver(endingOf(ledger, trader), ending, value, claim?.value ?? value);
      total.add(weight * gain);
      largest = Math.max(largest, Math.abs(gain));
      counts.traders++;
      lied ||= gain !== 0 || !toldTruth;
      if (surpluses[trader] >= SAME_ORDER * stake) counts.staked++;
      if (ledger.traded(trader) || ending.status === 'traded') counts.traded++;
      if (gain > 0) counts.gained++;
      else if (gain < 0) counts.lost++;
    }
  }
  return {
    gain: total.total / represented / unit,
    largest: largest / unit,
    stake: stake / unit,
    ...counts,
    lied,
    firstFault: rounds.find(({ firstFault }) => firstFault !== undefined)?.firstFault ?? null,
    evidence: rounds.map(({ evidence }) => evidence).reduce(summed),
  };
}

/** Compares each strategy with the truth in one market. The result is `null` if its optimum is 0. */
export const averageTrial: TrialKind<AverageSetup, Deviation[] | null> = {
  id: 'audit/average/average-trial',
  async run({ source, seed, share, alone = false }, index, { agents, mechanisms, scenario }, withFresh) {
    const markets = marketsAt(source, seed, index, scenario);
    const population = markets.scored;
    const { optimum, size, values, owners } = population;
    if (optimum === 0) return null;
    const ledger = await withFresh({ agents: [], mechanism: 0, seed: [markets.seed, 0] }, ({ mechanism }) =>
      replayWhole({ mechanism, population, seed: markets.seed }),
    );
    const { rounds, represented } = deviatorRounds(markets, share);
    const played: PlayedRound[][] = [];
    for (const agent of agents.keys())
      played.push(await playDeviators({ markets, rounds, agent, alone, isFirst: index === 0 }, withFresh));
    if (alone) {
      const market = { mechanism: mechanisms[0], population, seed: markets.seed };
      await replayAlone(
        market,
        played.flat().flatMap(({ deviators }) => deviators),
        withFresh,
      );
    }

    const surpluses = bestSurpluses(population, 0);
    const stake = surpluses.reduce((most, surplus) => Math.max(most, surplus), 0);
    const baseline = { ledger, values, unit: optimum / size, surpluses, stake, represented };
    // Kish's effective size of a weighted sample.
    const weights = rounds.flatMap(({ sizes, weight }) => sizes.map((traders) => traders * weight));
    const holders = owners && (represented * represented) / weights.reduce((sum, one) => sum + one * one, 0);
    return played.map((own) => ({ ...deviationOf(own, baseline), holders }));
  },
};
