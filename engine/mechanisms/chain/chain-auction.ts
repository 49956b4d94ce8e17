import type {
  Auction,
  AuctionPeriod,
  BookOrder,
  Clearing,
  HistoryUpdate,
  Match,
  MatchingRule,
  MechanismContext,
  Step,
} from '../../../sdk/index.js';
import { forkOf } from '../steps.js';
import { added, sortById } from '../ranking.js';
import { explaining } from '../reasons/cause.js';
import { ChainReasons, type ChainState } from '../reasons/chain-reasons.js';
import { admits } from './admission.js';
import {
  chainOrderOf,
  letWait,
  sortByLottery,
  worseForTrader,
  type ChainOrder,
  type ChainRound,
} from './chain-order.js';
import { PastRound, type Setting } from './past-round.js';
import { runnerOf } from './rule-runner.js';

export type ChainContext = MechanismContext<
  Record<string, unknown> & { variant: 'published' | 'strict' | 'lenient'; clearEvery: number }
>;

interface Sides {
  readonly bids: ChainOrder[];
  readonly asks: ChainOrder[];
}

const NO_WINNERS: readonly Match<ChainOrder>[] = [];

/** Chain's state in one market (the paper's section 3.3). */
class Chain implements ChainState {
  active: ChainOrder[] = [];
  /** How many of the active orders are bids. */
  private buyers = 0;
  past: PastRound[] = [];
  memory: unknown;
  /** Orders that have left the book since the rule last ran. Kept only for a rule that uses history. */
  private left: BookOrder[] = [];
  private previous = 0;
  /** The active orders by side, kept while the rule stalls and they do not change. With long stays, that is most periods. */
  private stalled: Sides | undefined;
  /** The earliest departure of an active order. */
  private nextDeparture = Infinity;

  constructor(
    private readonly context: ChainContext,
    private readonly setting: Setting,
    readonly remember: Step<HistoryUpdate, unknown> | undefined,
  ) {}

  fork(): Chain {
    const copy = new Chain(this.context, this.setting, this.remember && forkOf(this.remember));
    copy.active = this.active.slice();
    copy.buyers = this.buyers;
    copy.past = this.past.slice();
    copy.left = this.left.slice();
    copy.previous = this.previous;
    copy.stalled = this.stalled;
    copy.nextDeparture = this.nextDeparture;
    return copy;
  }

  clear({ period, arrivals }: AuctionPeriod): Clearing {
    const { clearEvery } = this.context.params;
    if (period > this.previous + 1) this.catchUp(period);
    this.previous = period;

    const refused = this.admit(arrivals);
    const matches = period % clearEvery === 0 ? this.runRule(period) : undefined;
    if (!matches) {
      if (period < this.nextDeparture) return { matches: [], refused, pricedOut: [] };
      letWait(this.active);
    }
    return { matches: matches ?? [], refused, pricedOut: this.dismiss(period) };
  }

  /** Activates the arrivals that meet their admission price, and returns the others. */
  private admit(arrivals: readonly BookOrder[]): BookOrder[] {
    const { left } = this;
    const earlier = left.length;
    let refused: BookOrder[] | undefined;
    for (let at = 0; at < arrivals.length; at++) {
      const placed = arrivals[at];
      const order = chainOrderOf(placed, this.setting.lottery.ticket(placed.trader));
      if (admits(order, this.past, placed.departure - this.context.rules.patience)) this.activate(order);
      else {
        refused = added(refused, placed);
        if (this.remember) left[left.length] = placed;
      }
    }
    sortById(left, earlier);
    return refused ?? [];
  }

  private activate(order: ChainOrder): void {
    this.active[this.active.length] = order;
    if (order.side === 'buyer') this.buyers++;
    this.nextDeparture = Math.min(this.nextDeparture, order.placed.departure);
    this.stalled = undefined;
  }

  /** The engine skips empty periods. If one was a clearing period, the rule's memory is still updated for it. */
  private catchUp(period: number): void {
    const { clearEvery } = this.context.params;
    const missed = this.previous - (this.previous % clearEvery) + clearEvery;
    if (missed < period && this.left.length > 0) this.recall(missed);
  }

  private recall(period: number): unknown {
    if (!this.remember) return undefined;
    const { left } = this;
    this.left = [];
    return this.remember({ period, left });
  }

  private splitSides(): Sides {
    const { active, buyers } = this;
    const bids = new Array<ChainOrder>(buyers);
    const asks = new Array<ChainOrder>(active.length - buyers);
    for (let at = 0, bid = 0; at < active.length; at++) {
      const order = active[at];
      order.fate = 'loses';
      if (order.side === 'buyer') bids[bid++] = order;
      else asks[at - bid] = order;
    }
    return { bids, asks };
  }

  /** Settles each order's fate, and returns the matches, or nothing if everybody waits. */
  private runRule(period: number): Match[] | undefined {
    const { runner, allowsWaiting, lottery } = this.setting;
    const { params, prior } = this.context;
    const memory = (this.memory = this.recall(period));
    const { buyers } = this;
    const sellers = this.active.length - buyers;
    const stalls = allowsWaiting && runner.stalls(buyers, sellers, memory);
    // If a newcomer of either side would only have waited too, the round bears on no admission.
    if (stalls && runner.stalls(buyers + 1, sellers, memory) && runner.stalls(buyers, sellers + 1, memory))
      return undefined;
    // Past rounds and forks share the stalled arrays, so only another stall may use them.
    const sides = (stalls && this.stalled) || this.splitSides();
    if (!stalls) {
      if (sides.bids.length > 1) sortByLottery(sides.bids, lottery, period);
      if (sides.asks.length > 1) sortByLottery(sides.asks, lottery, period);
    }
    this.stalled = stalls ? sides : undefined;

    const round = { bids: sides.bids, asks: sides.asks, params, prior, memory };
    const winners = stalls ? NO_WINNERS : runner.match(round);
    if (winners.length === 0 && params.variant === 'lenient') return undefined;
    this.record(period, round);
    if (stalls) return undefined;
    if (allowsWaiting) letWait(runner.strongNoTrade(round, period));
    const matches = new Array<Match>(winners.length);
    for (let at = 0; at < winners.length; at++) {
      const { buyer, seller, buyerPrice, sellerPrice } = winners[at];
      buyer.fate = seller.fate = 'wins';
      matches[at] = {
        buyer: buyer.placed,
        seller: seller.placed,
        buyerPrice: worseForTrader(buyer, buyer.admissionPrice, buyerPrice),
        sellerPrice: worseForTrader(seller, seller.admissionPrice, sellerPrice),
      };
    }
    return matches;
  }

  private record(period: number, round: ChainRound): void {
    const { past } = this;
    const { patience } = this.context.rules;
    const number = past.length > 0 ? past[past.length - 1].number + 1 : 1;
    past[past.length] = new PastRound(number, period, round, this.setting);
    if (past.length > 2 * patience + 8) this.past = past.slice(-patience - 1);
  }

  /** Keeps the orders that wait, moves the others to history, and returns those that were priced out. */
  private dismiss(period: number): BookOrder[] {
    const { active } = this;
    let survivors = 0;
    this.buyers = 0;
    this.stalled = undefined;
    this.nextDeparture = Infinity;
    let pricedOut: BookOrder[] | undefined;
    const { left } = this;
    const earlier = left.length;
    for (let at = 0; at < active.length; at++) {
      const order = active[at];
      if (order.fate === 'waits' && order.placed.departure > period) {
        active[survivors++] = order;
        if (order.side === 'buyer') this.buyers++;
        this.nextDeparture = Math.min(this.nextDeparture, order.placed.departure);
      } else if (this.remember) left[left.length] = order.placed;
      if (order.fate === 'loses') pricedOut = added(pricedOut, order.placed);
    }
    sortById(left, earlier);
    while (active.length > survivors) active.pop();
    return pricedOut ?? [];
  }
}

function auctionOf(chain: Chain): Auction {
  const auction: Auction = (period) => chain.clear(period);
  if (!chain.remember || chain.remember.fork) auction.fork = () => auctionOf(chain.fork());
  return auction;
}

export function chainAuction(rule: MatchingRule, context: ChainContext): Auction {
  const allowsWaiting = context.params.variant !== 'strict';
  const setting = { runner: runnerOf(rule), lottery: context.lottery, allowsWaiting };
  const chain = new Chain(context, setting, rule.remember?.(context));
  const reasons = new ChainReasons(rule, context, setting);
  return explaining(auctionOf(chain), context, (period) => reasons.watch(chain, period));
}
