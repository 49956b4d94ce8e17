import { MAX_ORDER_VALUE, roundPrice, type Lottery, type Side } from '../../../sdk/index.js';
import { byId } from '../ranking.js';
import type { ChainOrder, ChainRound } from './chain-order.js';
import { departsIn, type RuleRunner } from './rule-runner.js';
import type { Outlook } from './shortcut.js';

/** A bid above every order's. It is finite so that a rule's arithmetic on it gives no NaN. */
export const BEST_BID = 10 * MAX_ORDER_VALUE;

/** A copy of an order, with the best possible value. */
export const atBest = (order: ChainOrder): ChainOrder => ({
  ...order,
  value: order.side === 'buyer' ? BEST_BID : 0,
});

/** What a past round needs to work out a newcomer's fate in it. */
export interface Setting {
  readonly runner: RuleRunner;
  readonly lottery: Lottery;
  /** Whether anybody can be in strong no-trade in a clearing period. */
  readonly allowsWaiting: boolean;
}

/** A round in which a newcomer's fate depends on its draw, and the worst price that it could meet there. */
export interface Risk {
  readonly round: PastRound;
  readonly price: number;
}

/** The prices that a newcomer on one side would have met in a run of rounds. A loss counts as a price that no value meets. */
export interface Stretch {
  /** The worst price that it meets whatever it draws. */
  readonly certain: number;
  /** The rounds that could be worse, depending on its draw, worst first. */
  readonly risks: readonly Risk[];
}

const NO_RISKS: readonly Risk[] = [];

/** A clearing period, kept for as long as a later arrival could have come in it. */
export class PastRound {
  /** Each side's outlook, once it is known. It is `null` where the rule has no shortcut for this round. */
  private buyerOutlook: Outlook | null | undefined;
  private sellerOutlook: Outlook | null | undefined;
  /** Admission's summaries of the rounds up to this one. Forks that share this round share those before it too. */
  stretches: Partial<Record<Side, Stretch>> | undefined;

  constructor(
    /** Counts the rounds from 1. */
    readonly number: number,
    readonly period: number,
    private readonly round: ChainRound,
    private readonly setting: Setting,
  ) {}

  /**
   * What would have become of the newcomer, had it been in this round with the best possible value:
   * its price if it wins, `waits` in strong no-trade, and otherwise `loses`.
   */
  counterfactual(newcomer: ChainOrder): number | 'waits' | 'loses' {
    const outlook = this.outlook(newcomer.side);
    if (!outlook) return this.replay(newcomer);
    if (this.drawnBelow(newcomer, outlook.winsBelow)) return outlook.price;
    return this.setting.allowsWaiting && !this.drawnBelow(newcomer, outlook.waitsFrom) ? 'waits' : 'loses';
  }

  asStretch(side: Side): Stretch {
    const free = side === 'buyer' ? 0 : Infinity;
    const loss = side === 'buyer' ? Infinity : -Infinity;
    const outlook = this.outlook(side);
    if (!outlook) return { certain: free, risks: [{ round: this, price: loss }] };
    const { winsBelow, price } = outlook;
    const places = (side === 'buyer' ? this.round.bids : this.round.asks).length + 1;
    const waitsFrom = this.setting.allowsWaiting ? outlook.waitsFrom : Infinity;
    if (winsBelow >= places) return { certain: price, risks: NO_RISKS };
    if (winsBelow === 0 && waitsFrom === 0) return { certain: free, risks: NO_RISKS };
    if (winsBelow === 0 && waitsFrom >= places) return { certain: loss, risks: NO_RISKS };
    return { certain: free, risks: [{ round: this, price: waitsFrom <= winsBelow ? price : loss }] };
  }

  private outlook(side: Side): Outlook | null {
    const known = side === 'buyer' ? this.buyerOutlook : this.sellerOutlook;
    if (known !== undefined) return known;
    const outlook = this.setting.runner.shortcut?.(this.round, side, departsIn(this.period)) ?? null;
    return side === 'buyer' ? (this.buyerOutlook = outlook) : (this.sellerOutlook = outlook);
  }

  /** Whether fewer than `place` orders on the newcomer's side are drawn before it. */
  private drawnBelow(newcomer: ChainOrder, place: number): boolean {
    if (place === 0) return false;
    const rivals = newcomer.side === 'buyer' ? this.round.bids : this.round.asks;
    return place > rivals.length || this.drawnBefore(newcomer, rivals[place - 1]);
  }

  private drawnBefore(newcomer: ChainOrder, rival: ChainOrder): boolean {
    const { lottery } = this.setting;
    const lead = lottery.draw(newcomer.ticket, this.period) - lottery.draw(rival.ticket, this.period);
    return (lead || byId(newcomer, rival)) < 0;
  }

  /** The round with one more order, at its place in the lottery. */
  joinedBy(newcomer: ChainOrder): ChainRound {
    const buys = newcomer.side === 'buyer';
    const rivals = buys ? this.round.bids : this.round.asks;
    const place = rivals.findIndex((rival) => this.drawnBefore(newcomer, rival));
    const joined = rivals.toSpliced(place < 0 ? rivals.length : place, 0, newcomer);
    return buys ? { ...this.round, bids: joined } : { ...this.round, asks: joined };
  }

  private replay(newcomer: ChainOrder): number | 'waits' | 'loses' {
    const { runner, allowsWaiting } = this.setting;
    const buys = newcomer.side === 'buyer';
    const best = atBest(newcomer);
    const round = this.joinedBy(best);
    const won = runner.match(round).find(({ buyer, seller }) => buyer === best || seller === best);
    if (won) {
      const price = buys ? won.buyerPrice : won.sellerPrice;
      // A user's rule may have left a rounding error in a price that ties with the newcomer's value.
      return !runner.shortcut && roundPrice(price) === newcomer.value ? newcomer.value : price;
    }
    return allowsWaiting && runner.strongNoTrade(round, this.period).includes(best) ? 'waits' : 'loses';
  }
}
