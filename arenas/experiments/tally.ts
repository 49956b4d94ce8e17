import type { Losses } from '../../engine/index.js';
import { LOSSES } from '../../engine/internal.js';
import { addEvidence, type Evidence } from '../report/notices/evidence.js';
import { ALPHA, criticalT, Sample } from '../core/statistics.js';
import type { PlayScore } from './efficiency-trial.js';

/**
 * Means over trials, each trial as a share of its own optimum. A market whose optimum is 0 is left out, and a
 * figure is `null` if too few are left.
 */
export interface MeanEfficiency {
  /** Surplus as a share of the optimum. */
  readonly allocative: number | null;
  /** `allocative` less `revenue`. */
  readonly net: number | null;
  /** The auctioneer's takings as a share of the optimum. */
  readonly revenue: number | null;
  /** The standard error of `allocative`. */
  readonly stderr: number | null;
  /** The standard error of `net`. */
  readonly netStderr: number | null;
  /** The standard error of `revenue`. */
  readonly revenueStderr: number | null;
  /** How many markets count. */
  readonly trials: number;
}

/** The three measures of a market's efficiency. */
export type Measure = 'allocative' | 'net' | 'revenue';

export const MEASURES = {
  allocative: { title: 'Allocative efficiency', stderr: 'stderr' },
  net: { title: 'Net efficiency', stderr: 'netStderr' },
  revenue: { title: 'Revenue', stderr: 'revenueStderr' },
} as const;

/** The scores of one play, over trials. */
export class Tally {
  readonly allocative = new Sample();
  readonly net = new Sample();
  readonly revenue = new Sample();
  readonly utility = new Sample();
  private readonly lost = LOSSES.map(() => new Sample());
  faults = 0;
  evidence: Evidence | undefined;
  /** Whether every trial came with evidence. */
  complete = true;

  add(score: PlayScore): void {
    this.allocative.add(score.allocative);
    this.net.add(score.net);
    this.revenue.add(score.revenue);
    this.utility.add(score.utility);
    LOSSES.forEach((loss, at) => this.lost[at].add(score.losses?.[loss] ?? null));
    this.faults += score.faults;
    if (score.evidence) this.evidence = addEvidence(this.evidence, score.evidence);
    else this.complete = false;
  }

  get losses(): Losses {
    const [absent, refused, pricedOut, matching] = this.lost.map(({ mean }) => mean);
    return { absent, refused, pricedOut, matching };
  }

  get efficiency(): MeanEfficiency {
    const { allocative, net, revenue } = this;
    return {
      allocative: allocative.mean,
      net: net.mean,
      revenue: revenue.mean,
      stderr: allocative.stderr,
      netStderr: net.stderr,
      revenueStderr: revenue.stderr,
      trials: allocative.count,
    };
  }
}

/** A mean with Student's 95% interval, as a line chart takes it. */
export function bandOf(
  efficiency: MeanEfficiency,
  measure: Measure,
): { y: number | null; low: number | null; high: number | null } {
  const y = efficiency[measure];
  const stderr = efficiency[MEASURES[measure].stderr];
  if (y === null || stderr === null) return { y, low: null, high: null };
  const margin = criticalT(ALPHA, efficiency.trials - 1) * stderr;
  return { y, low: y - margin, high: y + margin };
}
