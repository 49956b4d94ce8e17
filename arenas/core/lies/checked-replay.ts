import { PluginError } from '../../../engine/index.js';
import type { Ledger } from '../../../engine/internal.js';
import { sameEnding } from './gain.js';
import type { Lie } from './lie.js';
import { ShortReplay, startOf, type Replay, type Trace } from './short-replay.js';
import { playLie, replayWhole, wholeReplayWork, type AuditedMarket } from './whole-replay.js';

/** Spot checks may add this share to the work of the short replays. */
const CHECKING = 0.05;

/** A short replay did not go as the whole one does. */
export class Disagreement extends Error {}

/** A lie, and what its short replay showed. */
export interface Played {
  readonly lie: Lie;
  readonly trace: Trace;
}

/** Throws a {@link Disagreement} unless a whole replay has the same endings, and the same prices meanwhile. */
export function compareWithWhole(market: AuditedMarket, { lie, trace }: Played): void {
  const from = startOf(lie);
  const to = Math.max(...trace.endings.map(({ period }) => period));
  let turnover = 0;
  const endingOf = playLie(market, lie, {
    onFill({ period, buyerPrice, sellerPrice }) {
      if (period >= from && period <= to) turnover += buyerPrice + sellerPrice;
    },
  });
  const agree = lie.every(({ id }, slot) => sameEnding(endingOf(id), trace.endings[slot]));
  if (!agree || turnover !== trace.turnover) throw new Disagreement();
}

/** For steps that the baseline has already got through: a failure now is a disagreement. */
function guarded<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    throw new Disagreement(undefined, { cause });
  }
}

/** Short replays of one market, checked against whole ones: a fork may share state that it should have copied. */
export class CheckedReplay {
  private readonly short: ShortReplay;
  private readonly wholeWork: number;
  private confirmed = 0;
  private spotChecks = 0;

  /** @param baseline - How the market goes without a lie. */
  constructor(
    readonly market: AuditedMarket,
    mayFork: boolean,
    readonly baseline: Ledger = replayWhole(market),
  ) {
    this.short = guarded(() => new ShortReplay(market, mayFork));
    this.wholeWork = wholeReplayWork(market.population);
  }

  get forks(): boolean {
    return this.short.forks;
  }

  /** The work so far, spot checks aside. See {@link ShortReplay.work}. */
  get work(): number {
    return this.short.work + this.confirmed * this.wholeWork;
  }

  /** See {@link ShortReplay.approach}. */
  approach(period: number): void {
    guarded(() => this.short.approach(period));
  }

  /** See {@link ShortReplay.replayOf}. */
  replayOf(ids: readonly string[]): Replay {
    const replay = this.short.replayOf(ids);
    return (lie) => {
      try {
        return replay(lie);
      } catch (cause) {
        // If the lie really breaks the mechanism, this throws, and says which lie it was.
        playLie(this.market, lie);
        throw new Disagreement(undefined, { cause });
      }
    };
  }

  confirm(played: Played): void {
    this.confirmed++;
    compareWithWhole(this.market, played);
  }

  /** Checks a lie that need not pay, if checks have not had their share of the work. */
  spotCheck(played: Played): void {
    if (this.spotChecks * this.wholeWork > CHECKING * this.short.work) return;
    this.spotChecks++;
    compareWithWhole(this.market, played);
  }
}

/** Runs a search, or returns `null` if the mechanism's forks proved faulty and it must start again without. */
export async function unlessForksFail<Result>(
  label: string,
  mayFork: boolean,
  search: () => Result | Promise<Result>,
): Promise<Result | null> {
  try {
    return await search();
  } catch (error) {
    if (!(error instanceof Disagreement)) throw error;
    if (mayFork) return null;
    throw new PluginError(
      { role: 'mechanism', label },
      'it decided the same market in two ways, so no lie can be replayed under it. ' +
        'Draw only from the lottery and random that create is given, and keep all state inside create.',
    );
  }
}
