import { InputError } from '../../engine/index.js';
import { createRandom, portableMath } from '../../sdk/index.js';
import { Sample } from '../core/statistics.js';
import type { PlayLineups } from './lineup-trial.js';
import { countMixes, PayoffTable } from './payoff-table.js';
import { gains, normalised, replicate, type PathPoint } from './replicator.js';

/** A mix of agents at which the dynamics stop. */
export interface RestPoint {
  /** Each agent's share of the population. */
  readonly shares: readonly number[];
  /** How many of the starts end here. */
  readonly starts: number;
  /** Each agent's expected score here. */
  readonly payoffs: readonly number[];
  /** The most that one group could gain by changing its agent, by the estimated payoffs. */
  readonly regret: number;
  /** How large the regret could be, given the noise over trials: a 95% upper bound. */
  readonly regretHigh: number | null;
  /** The market's expected allocative efficiency here, when each group's agent is drawn by the shares. */
  readonly allocative: number;
  /** The part of that which goes to the traders. */
  readonly net: number;
  /** The part that goes to the auctioneer. */
  readonly revenue: number;
}

const MEASURES = ['allocative', 'net', 'revenue'] as const;

type Measure = (typeof MEASURES)[number];

/** The dynamics from one start. */
export interface Trajectory {
  /** The shares over time. */
  readonly path: readonly PathPoint[];
  /** The index of the rest point at which it ends, or `null` if it kept moving. */
  readonly restPoint: number | null;
}

/** What happens if strategies spread by success. */
export interface Evolution {
  /** The agents, in the order of every list of shares or payoffs. */
  readonly agents: readonly string[];
  /** Into how many equal groups the traders were split. Each group follows one agent. */
  readonly groups: number;
  /** The most often reached first. */
  readonly restPoints: readonly RestPoint[];
  /** The first starts from equal shares. */
  readonly trajectories: readonly Trajectory[];
}

const DEFAULT_MIXES = 130;
const MAX_MIXES = 20_000;
const RANDOM_STARTS = 8;
const PATH_POINTS = 50;
/** Ends whose shares all lie this close are one rest point. */
const NEAR = 0.01;
/** A share below this has died out. */
const EXTINCT = 1e-4;

/** The number of groups: as given, or up to 6 as the size of the field allows. */
export function groupsFor(agents: number, given: number | undefined): number {
  const groups = given ?? [6, 5, 4, 3].find((count) => countMixes(agents, count) <= DEFAULT_MIXES) ?? 2;
  const mixes = countMixes(agents, groups);
  if (mixes <= MAX_MIXES) return groups;
  throw new InputError(
    `${agents} agents in ${groups} groups make ${mixes} mixes, and the limit is ${MAX_MIXES}. Use fewer of either.`,
  );
}

/** Equal shares, each agent far ahead, and some mixes drawn uniformly. */
function startsFor(agents: number, seed: number): number[][] {
  const random = createRandom(seed, 'evolution');
  const mix = (weight: (agent: number) => number): number[] =>
    normalised(Array.from({ length: agents }, (_, agent) => weight(agent)));
  if (agents === 1) return [[1]];
  return [
    mix(() => 1),
    ...Array.from({ length: agents }, (_, leader) =>
      mix((agent) => (agent === leader ? 9 * (agents - 1) : 1)),
    ),
    ...Array.from({ length: RANDOM_STARTS }, () => mix(() => EXTINCT - portableMath.log(1 - random()))),
  ];
}

const distance = (a: readonly number[], b: readonly number[]): number =>
  Math.max(...a.map((share, agent) => Math.abs(share - b[agent])));

/** Drops the long, flat tail of a path, and keeps enough of the rest to draw. */
function thinned(path: readonly PathPoint[]): PathPoint[] {
  const end = path[path.length - 1].shares;
  const last = path.findLastIndex(({ shares }) => distance(shares, end) > NEAR / 10) + 1;
  const stride = Math.ceil((last + 1) / PATH_POINTS);
  return path.filter((_, at) => at === last || (at < last && at % stride === 0));
}

/** Where the dynamics lead, given each trial's scores in the layout of the table. */
export function findRestPoints(
  table: PayoffTable,
  trials: readonly (readonly number[])[],
  starts: readonly (readonly number[])[],
): { restPoints: Omit<RestPoint, Measure>[]; trajectories: Trajectory[] } {
  const means = trials[0].map((_, cell) => trials.reduce((sum, row) => sum + row[cell], 0) / trials.length);
  const scale = means.reduce((most, score) => Math.max(most, Math.abs(score)), 0) || 1;
  const ends: { shares: number[]; starts: number }[] = [];
  const runs = starts.map((start) => {
    const { path, settled } = replicate((shares) => table.payoffs(means, shares), start, scale);
    if (!settled) return { path, end: undefined };
    const shares = normalised(path[path.length - 1].shares.map((share) => (share < EXTINCT ? 0 : share)));
    const end =
      ends.find((known) => distance(known.shares, shares) < NEAR) ??
      ends[ends.push({ shares, starts: 0 }) - 1];
    end.starts++;
    return { path, end };
  });
  ends.sort((a, b) => b.starts - a.starts);

  const restPoints = ends.map(({ shares, starts }) => {
    const payoffs = table.payoffs(means, shares);
    const samples = shares.map(() => new Sample());
    for (const scores of trials) {
      gains(table.payoffs(scores, shares), shares).forEach((gain, agent) => samples[agent].add(gain));
    }
    const highs = samples.map((sample) => sample.estimate(samples.length).high ?? 0);
    const regret = Math.max(0, ...gains(payoffs, shares));
    return {
      shares,
      starts,
      payoffs,
      regret,
      regretHigh: trials.length > 1 ? Math.max(regret, ...highs) : null,
    };
  });
  const trajectories = runs.map(({ path, end }) => ({
    path: thinned(path),
    restPoint: end ? ends.indexOf(end) : null,
  }));
  return { restPoints, trajectories };
}

/** Plays every mix of the agents, and follows the replicator dynamics of the scores. */
export async function evolveField(
  agents: readonly string[],
  options: { readonly groups?: number; readonly seed: number },
  play: PlayLineups,
): Promise<Evolution> {
  const groups = groupsFor(agents.length, options.groups);
  const table = new PayoffTable(agents.length, groups);
  const trials: number[][] = [];
  const efficiencies = table.mixes.map(() => MEASURES.map(() => new Sample()));
  await play('mixes', table.mixes, ({ performances, ...market }, mix) => {
    MEASURES.forEach((measure, at) => efficiencies[mix][at].add(market[measure]));
    const scores = performances.flatMap(({ score }) => score ?? []);
    if (scores.length === 0) return;
    if (mix === 0) trials.push([]);
    trials[trials.length - 1].push(...scores);
  });
  if (trials.length === 0) return { agents, groups, restPoints: [], trajectories: [] };
  const { restPoints, trajectories } = findRestPoints(table, trials, startsFor(agents.length, options.seed));
  const withEfficiency = restPoints.map((point) => {
    const chances = table.chances(point.shares);
    const [allocative, net, revenue] = MEASURES.map((_, at) =>
      chances.reduce((sum, chance, mix) => sum + chance * efficiencies[mix][at].mean!, 0),
    );
    return { ...point, allocative, net, revenue };
  });
  return { agents, groups, restPoints: withEfficiency, trajectories };
}
