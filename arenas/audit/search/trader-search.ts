import { rulesOf, type Population } from '../../../engine/internal.js';
import { createRandom, type Random, type Trader } from '../../../sdk/index.js';
import { Coalition } from '../coalition.js';
import { liesIn } from '../../core/lies/gain.js';
import type { Lie, Claim, Ending } from '../../core/lies/lie.js';
import type { CheckedReplay, Played } from '../../core/lies/checked-replay.js';
import type { Replay, Trace } from '../../core/lies/short-replay.js';
import { endingOf } from '../../core/lies/whole-replay.js';
import { wideProbes } from './probes.js';
import { claimableStays, stayCount } from './stays.js';
import { thresholdsFor } from './thresholds.js';
import { searchValues } from './value-search.js';

/** How hard to search one trader. */
export interface Effort {
  /** The work after which its remaining claims go untried. */
  readonly workLimit: number;
  /** How many of its simplest stays get all the wide probes. The others take a few each, in turn. */
  readonly wideStays: number;
}

/** A lie, the coalition that tells it, and their gain. */
interface Attempt {
  readonly coalition: Coalition;
  readonly lie: Lie;
  readonly endings: readonly Ending[];
  readonly gain: number;
  /** The replay that showed it. It may have watched more traders. */
  readonly played: Played;
}

/** One order whose claims are to be tried. */
interface Variation {
  /** The index of the trader who sends it. */
  readonly trader: number;
  /** Its place in the lie. */
  readonly slot: number;
  /** Its earliest arrival, if that is not the trader's. */
  readonly earliest?: number;
  /** Its share of the work limit. */
  readonly share: number;
  /** Whether to bisect only roughly, as for an order that moves others' prices and so meets many thresholds. */
  readonly rough?: boolean;
  /** Makes it a quick search: only this many of the simplest stays are tried, and no wide probes. */
  readonly mostStays?: number;
}

/** When not every claim can be tried, these are the shares of the work for the true stay and for each other stay. */
const [TRUE_STAY, OTHER_STAY] = [1 / 4, 1 / 40];
/** A stay that does not get all the wide probes gets one in this many. */
const WIDE_TURNS = 24;

/** Of two lies with the same gain, prefer the one with fewer false parts, and then the rounder one. */
function isSimpler(one: Attempt, other: Attempt): boolean {
  const measures = ({ coalition, lie }: Attempt): number[] => {
    let [parts, digits] = [0, 0];
    lie.forEach(({ claim }, slot) => {
      const { trader } = coalition.members[slot] ?? coalition.members[0];
      parts += liesIn(trader, claim).length;
      digits += claim.value === trader.value ? 0 : String(claim.value).length;
    });
    return [parts, digits];
  };
  const [mine, theirs] = [one, other].map(measures);
  return (mine[0] - theirs[0] || mine[1] - theirs[1]) < 0;
}

/** Draws one item from a stream, each with the same chance. */
class Draw<Item> {
  item: Item | undefined;
  private seen = 0;
  private next = 1;

  constructor(private readonly random: Random) {}

  offer(item: Item): void {
    if (++this.seen < this.next) return;
    this.item = item;
    this.next = Math.floor(this.seen / (1 - this.random())) + 1;
  }
}

/** The search of one trader's lies: what every form of lie needs, and the best so far. */
export class TraderSearch {
  readonly population: Population;
  readonly truth: Trader;
  reports = 0;
  cutShort = false;
  best: Attempt | undefined;
  private readonly random: Random;
  private readonly anyLie: Draw<Played>;
  private readonly tradingLie: Draw<Played>;

  /** @param ceiling - No value in the market is above it. */
  constructor(
    readonly replays: CheckedReplay,
    readonly trader: number,
    readonly ceiling: number,
    readonly effort: Effort,
  ) {
    this.population = replays.market.population;
    this.truth = this.population.trader(trader);
    this.random = createRandom(replays.market.seed, 'audit probes', this.truth.id);
    this.anyLie = new Draw(this.random);
    this.tradingLie = new Draw(this.random);
  }

  /** Lies drawn from those tried, for checking the replays. One that trades tests more, so it comes first. */
  get drawn(): Played[] {
    return [this.tradingLie.item, this.anyLie.item].filter((played) => played !== undefined);
  }

  coalition(...others: number[]): Coalition {
    const { population, replays } = this;
    const members = [this.trader, ...others].map((trader) => ({
      trader: population.trader(trader),
      truthful: endingOf(replays.baseline, trader),
    }));
    return new Coalition(members, rulesOf(replays.market.mechanism, population).settlement);
  }

  /** Gives a function that replays lies with the ids of `like`, and passes any with a false claim to `judge`. */
  player(like: Lie, judge: (played: Played) => void): Replay {
    const { population } = this;
    const replay = this.replays.replayOf(like.map(({ id }) => id));
    const traders = like.map(({ id }) => population.indexOf(id) ?? population.size);
    const isTrue = ({ claim }: Lie[number], slot: number): boolean =>
      claim.value === population.values[traders[slot]] &&
      claim.arrival === population.arrivals[traders[slot]] &&
      claim.departure === population.departures[traders[slot]];
    return (lie) => {
      const trace = replay(lie);
      if (lie.every(isTrue)) return trace;
      const played = { lie, trace };
      this.reports++;
      this.anyLie.offer(played);
      if (trace.endings[0].price !== null) this.tradingLie.offer(played);
      judge(played);
      return trace;
    };
  }

  /** The same, for lies that one coalition tells. It keeps the best. */
  playerFor(coalition: Coalition, like: Lie): Replay {
    return this.player(like, (played) => this.consider(coalition, played.lie, played.trace.endings, played));
  }

  /** Keeps the lie if it is the best so far. */
  consider(coalition: Coalition, lie: Lie, endings: readonly Ending[], played: Played): void {
    const { best } = this;
    const gain = coalition.gain(lie, endings);
    if (gain <= 0 || (best && gain < best.gain)) return;
    const attempt = { coalition, lie, endings, gain, played };
    if (gain === best?.gain && !isSimpler(attempt, best)) return;
    const play = (other: Lie): readonly Ending[] =>
      this.replays.replayOf(other.map(({ id }) => id))(other).endings;
    if (coalition.needsAll(lie, endings, play)) this.best = attempt;
  }

  /** Tries the stays and values that one order can claim. */
  vary(variation: Variation, attempt: (claim: Claim) => Trace): void {
    const { trader, slot, earliest, share, rough = false, mostStays } = variation;
    const { population, replays, ceiling, effort } = this;
    const truth = population.trader(trader);
    const limit = share * effort.workLimit;
    const deadline = replays.work + limit;
    const count = Math.min(
      mostStays ?? Infinity,
      stayCount(truth, population.patience, earliest ?? truth.arrival),
    );
    const wide = mostStays ? [] : wideProbes(truth.value, ceiling, this.random);
    const firstTurn = this.random.integer(0, WIDE_TURNS - 1);
    let rank = 0;

    for (const { arrival, departure } of claimableStays(truth, population.patience, earliest)) {
      if (rank === count) return;
      const start = replays.work;
      if (start > deadline) {
        this.cutShort = true;
        return;
      }
      const allowance = Math.max(
        (deadline - start) / (count - rank),
        limit * (rank ? OTHER_STAY : TRUE_STAY),
      );
      const turn = (firstTurn + rank) % WIDE_TURNS;
      const others = rank++ < effort.wideStays ? wide : wide.filter((_, at) => at % WIDE_TURNS === turn);
      const { values, thinned } = thresholdsFor(population, replays.baseline, trader, { arrival, departure });
      const complete = searchValues(
        { own: truth.value, thresholds: values, others, ceiling, rough },
        slot,
        (value) => attempt({ arrival, departure, value }),
        () => (replays.work - start) / allowance,
      );
      this.cutShort ||= thinned || !complete;
    }
  }
}
