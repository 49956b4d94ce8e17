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
import { appendBatch, forkOf } from '../history.js';
import { byId, sortBy } from '../ranking.js';
import { entryOf, letWait, sortByLottery, worseForTrader, type Entry, type EntryRound } from './entry.js';
import { PastRound, type Setting } from './past-round.js';
import { runnerOf } from './rule-runner.js';

export type ChainContext = MechanismContext<
  Record<string, unknown> & { variant: 'published' | 'strict' | 'lenient'; clearEvery: number }
>;

/** Chain at work in one market (the paper's section 3.3). */
class Chain {
  private active: Entry[] = [];
  private past: PastRound[] = [];
  /** Orders that have left the book since the rule last ran. Kept only for a rule that uses history. */
  private left: BookOrder[] = [];
  private previous = 0;

  constructor(
    private readonly context: ChainContext,
    private readonly setting: Setting,
    readonly remember: Step<HistoryUpdate, unknown> | undefined,
  ) {}

  fork(): Chain {
    const copy = new Chain(this.context, this.setting, this.remember && forkOf(this.remember));
    copy.active = this.active.slice();
    copy.past = this.past.slice();
    copy.left = this.left.slice();
    copy.previous = this.previous;
    return copy;
  }

  clear({ period, arrivals }: AuctionPeriod): Clearing {
    const { clearEvery } = this.context.params;
    if (period > this.previous + 1) this.catchUp(period);
    this.previous = period;

    const { active } = this;
    const refused: BookOrder[] = [];
    for (let at = 0; at < arrivals.length; at++) {
      const order = arrivals[at];
      const entry = entryOf(order, this.setting.lottery.ticket(order.trader));
      if (this.admits(entry)) active[active.length] = entry;
      else refused.push(order);
    }
    if (this.remember && refused.length > 0) appendBatch(this.left, refused);

    const matches: Match[] = [];
    if (period % clearEvery === 0) this.runRule(period, matches);
    else letWait(active);
    return { matches, refused, pricedOut: this.dismiss(period) };
  }

  /** The engine skips empty periods. If one was a clearing period, history takes its turn all the same. */
  private catchUp(period: number): void {
    const { clearEvery } = this.context.params;
    const missed = this.previous - (this.previous % clearEvery) + clearEvery;
    if (missed < period && this.left.length > 0) this.recall(missed);
  }

  /** Sets the admission price from every period in which the order could have come, and did not. */
  private admits(entry: Entry): boolean {
    const { past } = this;
    const earliest = entry.order.departure - this.context.rules.patience;
    for (let at = past.length - 1; at >= 0 && past[at].period >= earliest; at--) {
      const price = past[at].counterfactual(entry);
      if (price === 'waits') continue;
      if (price === 'loses' || (entry.side === 'buyer' ? price > entry.value : price < entry.value))
        return false;
      entry.admissionPrice = worseForTrader(entry, entry.admissionPrice, price);
    }
    return true;
  }

  private recall(period: number): unknown {
    if (!this.remember) return undefined;
    const { left } = this;
    this.left = [];
    return this.remember({ period, left });
  }

  private drawRound(period: number): EntryRound {
    const { params, prior, lottery } = this.context;
    const { active } = this;
    let buyers = 0;
    for (let at = 0; at < active.length; at++) if (active[at].side === 'buyer') buyers++;
    const bids = new Array<Entry>(buyers);
    const asks = new Array<Entry>(active.length - buyers);
    for (let at = 0, bid = 0; at < active.length; at++) {
      const entry = active[at];
      entry.fate = 'loses';
      if (entry.side === 'buyer') bids[bid++] = entry;
      else asks[at - bid] = entry;
    }
    if (bids.length > 1) sortByLottery(bids, lottery, period);
    if (asks.length > 1) sortByLottery(asks, lottery, period);
    return { bids, asks, params, prior, memory: this.recall(period) };
  }

  private runRule(period: number, matches: Match[]): void {
    const { runner, allowsWaiting } = this.setting;
    const round = this.drawRound(period);
    const winners = runner.match(round);
    if (winners.length === 0 && this.context.params.variant === 'lenient') return letWait(this.active);
    if (allowsWaiting) letWait(runner.strongNoTrade(round, period));
    for (let at = 0; at < winners.length; at++) {
      const { buyer, seller, buyerPrice, sellerPrice } = winners[at];
      buyer.fate = seller.fate = 'wins';
      matches.push({
        buyer: buyer.order,
        seller: seller.order,
        buyerPrice: worseForTrader(buyer, buyer.admissionPrice, buyerPrice),
        sellerPrice: worseForTrader(seller, seller.admissionPrice, sellerPrice),
      });
    }

    const { patience } = this.context.rules;
    this.past[this.past.length] = new PastRound(period, round, this.setting);
    if (this.past.length > 2 * patience + 8) this.past = this.past.slice(-patience - 1);
  }

  /** Keeps the survivors, moves everybody else to history, and returns those who were priced out. */
  private dismiss(period: number): BookOrder[] {
    const { active } = this;
    let survivors = 0;
    const pricedOut: BookOrder[] = [];
    const { left } = this;
    const earlier = left.length;
    for (let at = 0; at < active.length; at++) {
      const entry = active[at];
      if (entry.fate === 'waits' && entry.order.departure > period) active[survivors++] = entry;
      else if (this.remember) left[left.length] = entry.order;
      if (entry.fate === 'loses') pricedOut.push(entry.order);
    }
    if (left.length > earlier + 1) sortBy(left, byId, earlier);
    while (active.length > survivors) active.pop();
    return pricedOut;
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
  return auctionOf(new Chain(context, setting, rule.remember?.(context)));
}
