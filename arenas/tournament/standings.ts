import { Sample, type Estimate } from '../statistics.js';
import { PairedScores, pairsOf, type Difference } from './differences.js';
import type { Entrant } from './entrants.js';
import type { Performance, PlayLineups } from './lineup-trial.js';

/** An entrant's score, with its 95% interval over trials. A score of 1 would be the whole optimum. */
export interface Standing extends Estimate {
  /** The entrant's label. */
  readonly agent: string;
  /** The file that it came from. */
  readonly file: string | null;
  /** One more than the number of entrants that are significantly better. */
  readonly place: number;
  /** The entrants from which it does not differ significantly. */
  readonly tiedWith: readonly string[];
  /** The share of its traders who traded. */
  readonly traded: number | null;
  /** The mean number of periods from true arrival to match, among those who traded. */
  readonly wait: number | null;
  /** Its rejected orders, in all scored markets. */
  readonly faults: number;
  /** Why the first of them was rejected. */
  readonly firstFault: string | null;
}

/** How well the market itself did with this field in it, as shares of the optimum. */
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
  traders = 0;
  traded = 0;
  totalWait = 0;
  faults = 0;
  firstFault: string | null = null;

  add(performance: Performance): void {
    this.score.add(performance.score);
    this.traders += performance.traders;
    this.traded += performance.traded;
    this.totalWait += performance.totalWait;
    this.faults += performance.faults;
    this.firstFault ??= performance.firstFault;
  }
}

function standingOf({ config }: Entrant, tally: Tally, differences: readonly Difference[]): Standing {
  const { label, file } = config;
  const own = differences.filter(({ agent, versus }) => agent === label || versus === label);
  return {
    agent: label,
    file,
    place: 1 + own.filter(({ versus, significant }) => significant && versus === label).length,
    ...tally.score.estimate(),
    tiedWith: own
      .filter(({ significant }) => !significant)
      .map(({ agent, versus }) => (agent === label ? versus : agent)),
    traded: tally.traders > 0 ? tally.traded / tally.traders : null,
    wait: tally.traded > 0 ? tally.totalWait / tally.traded : null,
    faults: tally.faults,
    firstFault: tally.firstFault,
  };
}

/** Has all entrants share each market. */
export async function rankField(entrants: readonly Entrant[], play: PlayLineups): Promise<Ranking> {
  const labels = entrants.map(({ config }) => config.label);
  const tallies = entrants.map(() => new Tally());
  const pairs = pairsOf(entrants.length);
  const paired = pairs.map(([first, second]) => new PairedScores(labels[first], labels[second]));
  const [allocative, net, revenue] = [new Sample(), new Sample(), new Sample()];

  await play('standings', entrants.length > 0 ? [[...entrants.keys()]] : [], (result) => {
    const { performances } = result;
    performances.forEach((performance, at) => tallies[at].add(performance));
    pairs.forEach(([first, second], at) =>
      paired[at].add(performances[first].score, performances[second].score),
    );
    allocative.add(result.allocative);
    net.add(result.net);
    revenue.add(result.revenue);
  });

  const bestFirst = [...entrants.keys()].sort(
    (a, b) => (tallies[b].score.mean ?? 0) - (tallies[a].score.mean ?? 0),
  );
  const rank = (label: string): number => bestFirst.indexOf(labels.indexOf(label));
  const differences = paired
    .map((scores) => scores.difference(pairs.length))
    .sort((a, b) => rank(a.agent) - rank(b.agent) || rank(a.versus) - rank(b.versus));
  return {
    standings: bestFirst.map((at) => standingOf(entrants[at], tallies[at], differences)),
    differences,
    efficiency: { allocative: allocative.estimate(), net: net.estimate(), revenue: revenue.estimate() },
    scoredTrials: allocative.count,
  };
}
