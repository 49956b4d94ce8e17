import { noEvidence, summed, type AgentEvidence, type Evidence } from '../report/notices/evidence.js';
import { Sample, type Estimate } from '../core/statistics.js';
import { PairedScores, pairsOf, type Difference } from '../core/differences.js';
import type { Entrant } from './entrants.js';
import type { FieldResult, Performance } from './performance.js';

/** An entrant's score, with its 95% interval over trials. A score of 1 would be the whole optimum. */
export interface Standing extends Estimate {
  /** The entrant's label. */
  readonly agent: string;
  /** The file that it came from. */
  readonly file: string | null;
  /** Present if its orders reached the market late: by how many periods. */
  readonly latency?: number;
  /** One more than the number of entrants that are significantly better. */
  readonly place: number;
  /** The entrants from which it does not differ significantly. */
  readonly tiedWith: readonly string[];
  /** The part of its mean score that its buyers earned. */
  readonly asBuyer: number | null;
  /** The part that its sellers earned. */
  readonly asSeller: number | null;
  /** With `solo`, the share of their utility that the field's traders lose by its presence. Below 0, they gain. */
  readonly harm: number | null;
  /** The share of its traders who traded. */
  readonly traded: number | null;
  /** The mean number of periods from true arrival to match, among those who traded. */
  readonly wait: number | null;
  /** Its rejected orders, in all scored markets. */
  readonly faults: number;
  /** Why the first of them was rejected. */
  readonly firstFault: string | null;
}

/** How well the market itself did, as shares of the optimum: with all entrants in it, or with `solo`, none. */
export interface Efficiency {
  /** The traders' true utilities plus the auctioneer's takings. */
  readonly allocative: Estimate;
  /** The traders' true utilities. */
  readonly net: Estimate;
  /** The auctioneer's takings. */
  readonly revenue: Estimate;
}

/** How the whole field did together. */
export interface Ranking {
  /** Best first. */
  readonly standings: readonly Standing[];
  /** Every pair of entrants, in the order of the standings. */
  readonly differences: readonly Difference[];
  /** The market's own efficiency. */
  readonly efficiency: Efficiency;
  /** The trials behind the scores: those whose optimum is above 0. */
  readonly scoredTrials: number;
}

class Tally {
  readonly score = new Sample();
  readonly asBuyer = new Sample();
  evidence: AgentEvidence | undefined;
  traders = 0;
  traded = 0;
  totalWait = 0;
  faults = 0;
  firstFault: string | null = null;

  add(performance: Performance): void {
    this.score.add(performance.score);
    this.asBuyer.add(performance.asBuyer ?? null);
    if (performance.evidence) this.evidence = summed(this.evidence, performance.evidence);
    this.traders += performance.traders;
    this.traded += performance.traded;
    this.totalWait += performance.totalWait;
    this.faults += performance.faults;
    this.firstFault ??= performance.firstFault;
  }
}

function standingOf(
  { config }: Entrant,
  tally: Tally,
  differences: readonly Difference[],
  harm: number | null,
): Standing {
  const { label, file, latency } = config;
  const own = differences.filter(({ agent, versus }) => agent === label || versus === label);
  const asBuyer = tally.asBuyer.count === tally.score.count ? tally.asBuyer.mean : null;
  return {
    agent: label,
    file,
    ...(latency && { latency }),
    place: 1 + own.filter(({ versus, significant }) => significant && versus === label).length,
    ...tally.score.estimate(),
    tiedWith: own
      .filter(({ significant }) => !significant)
      .map(({ agent, versus }) => (agent === label ? versus : agent)),
    asBuyer,
    asSeller: asBuyer === null ? null : tally.score.mean! - asBuyer,
    harm,
    traded: tally.traders > 0 ? tally.traded / tally.traders : null,
    wait: tally.traded > 0 ? tally.totalWait / tally.traded : null,
    faults: tally.faults,
    firstFault: tally.firstFault,
  };
}

/** Adds up trials in which every entrant has a performance. */
export class Scoreboard {
  /** Whether every trial came with evidence. */
  complete = true;
  private readonly tallies: Tally[];
  private readonly pairs: { first: number; second: number; scores: PairedScores }[];
  private readonly efficiency = { allocative: new Sample(), net: new Sample(), revenue: new Sample() };
  private market: Evidence['market'] | undefined;

  constructor(private readonly entrants: readonly Entrant[]) {
    this.tallies = entrants.map(() => new Tally());
    this.pairs = pairsOf(entrants.length).map(([first, second]) => {
      const scores = new PairedScores(entrants[first].config.label, entrants[second].config.label);
      return { first, second, scores };
    });
  }

  add({ performances, evidence, ...shares }: FieldResult): void {
    performances.forEach((performance, at) => this.tallies[at].add(performance));
    for (const { first, second, scores } of this.pairs) {
      scores.add(performances[first].score, performances[second].score);
    }
    for (const measure of ['allocative', 'net', 'revenue'] as const)
      this.efficiency[measure].add(shares[measure]);
    if (evidence) this.market = summed(this.market, evidence);
    else this.complete = false;
  }

  get evidence(): Evidence | undefined {
    const { market, tallies } = this;
    return market && { market, agents: tallies.map(({ evidence }) => evidence ?? noEvidence()) };
  }

  ranking(harms: readonly (number | null)[] = []): Ranking {
    const { entrants, tallies, pairs } = this;
    const { allocative, net, revenue } = this.efficiency;
    const bestFirst = [...entrants.keys()].sort(
      (a, b) => (tallies[b].score.mean ?? 0) - (tallies[a].score.mean ?? 0),
    );
    const labels = bestFirst.map((at) => entrants[at].config.label);
    const rank = (label: string): number => labels.indexOf(label);
    const differences = pairs
      .map(({ scores }) => scores.difference(pairs.length))
      .sort((a, b) => rank(a.agent) - rank(b.agent) || rank(a.versus) - rank(b.versus));
    return {
      standings: bestFirst.map((at) => standingOf(entrants[at], tallies[at], differences, harms[at] ?? null)),
      differences,
      efficiency: { allocative: allocative.estimate(), net: net.estimate(), revenue: revenue.estimate() },
      scoredTrials: allocative.count,
    };
  }
}
