import { portableMath } from '../../../sdk/index.js';
import { summed, type AgentEvidence } from '../../report/notices/evidence.js';
import { ALPHA, Sample } from '../../core/statistics.js';
import type { Deviation } from './average-trial.js';
import type { AverageGain } from '../result.js';
import { isFew } from '../searches.js';

/** One strategy's gains over the trials, in constant memory. */
export class AverageTally {
  evidence: AgentEvidence | undefined;
  private readonly gains = new Sample();
  private readonly counts = { traders: 0, traded: 0, gained: 0, lost: 0, faults: 0 };
  private largest = 0;
  private stake = 0;
  private staked = 0;
  private holders = 0;
  private lied = false;
  private firstFault: string | null = null;

  add(deviation: Deviation): void {
    this.gains.add(deviation.gain);
    for (const name of ['traders', 'traded', 'gained', 'lost', 'faults'] as const)
      this.counts[name] += deviation[name];
    this.largest = Math.max(this.largest, deviation.largest);
    this.stake = Math.max(this.stake, deviation.stake);
    this.staked += deviation.staked;
    this.holders += deviation.holders ?? deviation.traders;
    if (deviation.evidence) this.evidence = summed(this.evidence, deviation.evidence);
    this.lied ||= deviation.lied;
    this.firstFault ??= deviation.firstFault;
  }

  /** @param strategies - How many intervals must hold together. */
  result(agent: string, strategies: number): AverageGain {
    const { mean, low, high } = this.gains.estimate(strategies);
    const allowance = this.allowance(strategies);
    return {
      agent,
      gain: mean,
      low: low === null ? null : low - allowance,
      high: high === null ? null : high + allowance,
      pays: low !== null && low - allowance > 0,
      trials: this.gains.count,
      ...this.counts,
      firstFault: this.firstFault,
    };
  }

  /**
   * Most lies change nothing, and Student's interval is too narrow when the few that do are missed or seldom
   * seen. An event that affects one trader in n / ln(1/α) is missed by n traders with chance α, so each end
   * moves out by that rate times the largest change seen, or times the optimum per trader if that is more.
   * If few high-stake traders deviated, the changes seen say nothing about them, so the largest stake
   * counts too. An owner's traders deviate together, so they count once in n.
   */
  private allowance(strategies: number): number {
    if (!this.lied) return 0;
    const { traders } = this.counts;
    const change = Math.max(1, this.largest, isFew(this.staked, traders) ? this.stake : 0);
    return (change * portableMath.log((2 * strategies) / ALPHA)) / this.holders;
  }
}
