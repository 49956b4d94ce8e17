import { sameEnding } from '../../core/lies/gain.js';
import { truthOf } from '../../core/lies/lie.js';
import { CheckedReplay, Disagreement, type Played } from '../../core/lies/checked-replay.js';
import { endingOf, type AuditedMarket } from '../../core/lies/whole-replay.js';
import type { Manipulation } from '../result.js';
import { FORMS, type Form } from './forms.js';
import { TraderSearch, type Effort } from './trader-search.js';

/** The effort for a trader of a small market. It takes a few seconds at most. */
export const FULL_EFFORT: Effort = { workLimit: 30_000_000, wideStays: 6 };

interface Searched {
  readonly reports: number;
  readonly cutShort: boolean;
  /** Its most profitable lie, if it has any. */
  readonly best: Manipulation | undefined;
}

/** Searches one market for profitable lies of one form, one trader at a time. */
export class MarketSearch {
  readonly replays: CheckedReplay;
  /** A lie that was tried, and if possible one with which the liar traded. */
  witness: Played | undefined;
  private readonly ceiling: number;

  constructor(
    market: AuditedMarket,
    mayFork: boolean,
    private readonly form: Form = 'alone',
  ) {
    const { values, prior } = market.population;
    this.replays = new CheckedReplay(market, mayFork);
    this.ceiling = values.reduce((most, value) => Math.max(most, value), prior.max);
  }

  /** Plays the truthful market up to where a trader's lies begin, which its search would otherwise do first. */
  approach(trader: number): void {
    const { arrivals, patience } = this.replays.market.population;
    this.replays.approach(arrivals[trader] - FORMS[this.form].lead(patience));
  }

  /** Searches one trader; call it in order of index. Throws a {@link Disagreement} if short replays cannot be trusted. */
  search(trader: number, effort: Effort = FULL_EFFORT): Searched {
    const { replays } = this;
    this.approach(trader);
    const search = new TraderSearch(replays, trader, this.ceiling, effort);
    FORMS[this.form].search(search);
    const { truth, reports, cutShort, best, drawn } = search;

    // Last, so that it shows whatever the replays have done to state that they should not share.
    const [truthful] = replays.replayOf([truth.id])([truthOf(truth)]).endings;
    if (!sameEnding(truthful, endingOf(replays.baseline, trader))) throw new Disagreement();
    for (const played of drawn) replays.spotCheck(played);
    if (!this.witness || drawn.length > 1) this.witness = drawn[0];
    if (best) replays.confirm(best.played);
    return { reports, cutShort, best: best?.coalition.manipulation(best.lie, best.endings) };
  }
}
