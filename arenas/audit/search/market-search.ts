import { PluginError } from '../../../engine/errors.js';
import type { Ledger } from '../../../engine/market/ledger.js';
import type { Trader } from '../../../sdk/index.js';
import { gainOver, liesIn, sameEnding } from '../gain.js';
import type { Claim, Ending, Manipulation } from '../result.js';
import { ShortReplay, type Trace } from '../replay/short-replay.js';
import { claimableStays } from './stays.js';
import { thresholdsFor } from './thresholds.js';
import { searchValues } from './value-search.js';
import { endingOf, replayWhole, type AuditedMarket } from '../whole-replay.js';

/** The work after which a trader's remaining stays go untried. It is some seconds' worth. */
const MOST_WORK_PER_TRADER = 30_000_000;
/** The work of a whole replay, for each trader and for each period. */
const WHOLE_REPLAY_WORK = 5;

/** A short replay did not go as the whole one does. */
class Disagreement extends Error {}

/** What the search of one trader's claims found. */
export interface TraderSearch {
  readonly reports: number;
  readonly cutShort: boolean;
  /** Its most profitable lie, if it has any. */
  readonly best: Manipulation | undefined;
}

interface Attempt {
  readonly claim: Claim;
  readonly trace: Trace;
  readonly gain: number;
}

/** Of two lies with the same gain, the one with fewer false parts is told, and then one with the true value. */
function isSimpler(truth: Trader, claim: Claim, other: Claim): boolean {
  const digits = ({ value }: Claim): number => (value === truth.value ? 0 : String(value).length);
  return (liesIn(truth, claim).length - liesIn(truth, other).length || digits(claim) - digits(other)) < 0;
}

/** Searches one market for profitable misreports, one trader at a time. */
export class MarketSearch {
  readonly truthful: Ledger;
  private readonly short: ShortReplay;
  private readonly ceiling: number;
  private wholeReplays = 0;

  constructor(
    private readonly market: AuditedMarket,
    mayFork: boolean,
  ) {
    const { values, prior } = market.population;
    this.truthful = replayWhole(market);
    this.short = this.guarded(() => new ShortReplay(market, mayFork));
    this.ceiling = values.reduce((most, value) => Math.max(most, value), prior.max);
  }

  get forks(): boolean {
    return this.short.forks;
  }

  /** The work so far. See {@link ShortReplay.work}. */
  get work(): number {
    const { size, spans } = this.market.population;
    const periods = spans.reduce((sum, { first, last }) => sum + last - first + 1, 0);
    return this.short.work + this.wholeReplays * WHOLE_REPLAY_WORK * (size + periods);
  }

  /** Plays the truthful market up to a trader's arrival, which its search would otherwise do first. */
  approach(trader: number): (claim: Claim) => Trace {
    return this.guarded(() => this.short.claimsOf(trader));
  }

  /** Take traders in order of index. Throws a {@link Disagreement} if the short replays cannot be trusted. */
  search(trader: number): TraderSearch {
    const { population } = this.market;
    const truth = population.trader(trader);
    const truthful = endingOf(this.truthful, trader);
    const replay = this.replayOf(trader);
    const workLimit = this.short.work + MOST_WORK_PER_TRADER;
    let best: Attempt | undefined;
    let reports = 0;
    let cutShort = false;

    for (const stay of claimableStays(truth, population.patience)) {
      if (this.short.work > workLimit) {
        cutShort = true;
        break;
      }
      const { arrival, departure } = stay;
      const trueStay = arrival === truth.arrival && departure === truth.departure;
      const thresholds = thresholdsFor(population, this.truthful, trader, stay);
      cutShort ||= thresholds.thinned;
      searchValues(thresholds.values, this.ceiling, (value) => {
        const claim = { arrival, departure, value };
        const trace = replay(claim);
        if (trueStay && value === truth.value) return trace;
        reports++;
        const gain = gainOver(truthful, trace, Math.max(value, truth.value));
        if (
          !best ||
          gain > best.gain ||
          (gain > 0 && gain === best.gain && isSimpler(truth, claim, best.claim))
        ) {
          best = { claim, trace, gain };
        }
        return trace;
      });
    }

    // Last, so that it shows whatever the replays have done to state that they should not share.
    if (!sameEnding(replay(truth), truthful)) throw new Disagreement();
    // One whole replay checks the short ones even in a market where nothing is found.
    if (!best || (best.gain <= 0 && this.wholeReplays > 0)) return { reports, cutShort, best: undefined };
    const { claim, gain } = best;
    const lying = this.confirm(trader, best);
    const found = { trader: truth, claim, lies: liesIn(truth, claim), gain, truthful, lying };
    return { reports, cutShort, best: gain > 0 ? found : undefined };
  }

  private confirm(trader: number, { claim, trace }: Attempt): Ending {
    this.wholeReplays++;
    const ending = endingOf(replayWhole(this.market, { trader, claim }), trader);
    if (!sameEnding(ending, trace)) throw new Disagreement();
    return ending;
  }

  private replayOf(trader: number): (claim: Claim) => Trace {
    const replay = this.approach(trader);
    return (claim) => {
      try {
        return replay(claim);
      } catch (cause) {
        // If the claim really breaks the mechanism, this throws, and says which claim it was.
        replayWhole(this.market, { trader, claim });
        throw new Disagreement(undefined, { cause });
      }
    };
  }

  /** For steps that the truthful market has already got through: a failure now is a disagreement. */
  private guarded<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (cause) {
      throw new Disagreement(undefined, { cause });
    }
  }
}

/** Runs a search, or returns `null` if the mechanism's forks proved faulty and it must start again without. */
export function unlessForksFail<Result>(
  label: string,
  mayFork: boolean,
  search: () => Result,
): Result | null {
  try {
    return search();
  } catch (error) {
    if (!(error instanceof Disagreement)) throw error;
    if (mayFork) return null;
    throw new PluginError(
      { role: 'mechanism', label },
      'it decided the same market in two ways, so it cannot be audited. ' +
        'Draw only from the lottery and random that create is given, and keep all state inside create.',
    );
  }
}
