import type { Match, Quote, Round, Side } from '../../../sdk/index.js';
import { BEST_BID } from '../chain/past-round.js';
import { ALWAYS_LOSES, ALWAYS_WAITS, type Outlook, type Stalls } from '../chain/shortcut.js';
import { ascendingValues, tails } from '../ranking.js';
import { byRank, whyNoQuorum, withReasons, type RuleReasons } from '../reasons/rule-reasons.js';
import { askAt, bidAt, type StaticAuction } from '../static-auctions.js';

/** The values, ascending, of past orders that compete with the active ones and cannot trade. */
export interface PastValues {
  /** The past bids' values. */
  readonly bids: readonly number[];
  /** The past asks' values. */
  readonly asks: readonly number[];
}

type RoundWithPast = Round<unknown, PastValues | undefined>;

const NO_PAST: PastValues = { bids: [], asks: [] };

function allValues(active: readonly Quote[], past: readonly number[], newcomer?: number): number[] {
  const values = ascendingValues(active, newcomer);
  if (past.length === 0) return values;
  const merged: number[] = [];
  let at = 0;
  for (const value of past) {
    while (at < values.length && values[at] < value) merged.push(values[at++]);
    merged.push(value);
  }
  while (at < values.length) merged.push(values[at++]);
  return merged;
}

/** The active orders among a side's `count` best, in lottery order. Ties go by lottery, and active before past. */
function amongBest(active: readonly Quote[], values: readonly number[], count: number, side: Side): Quote[] {
  const chosen: Quote[] = [];
  if (count === 0) return chosen;
  const valueAt = side === 'buyer' ? bidAt : askAt;
  const cutoff = valueAt(values, count);
  let placesAtCutoff = 1;
  while (placesAtCutoff < count && valueAt(values, count - placesAtCutoff) === cutoff) placesAtCutoff++;
  for (const order of active) {
    const better = side === 'buyer' ? order.value > cutoff : order.value < cutoff;
    if (better || (order.value === cutoff && placesAtCutoff-- > 0)) chosen.push(order);
  }
  return chosen;
}

/** A trade needs an active order on each side, and two orders of any kind on each side. */
function hasQuorum(bids: number, asks: number, past: PastValues): boolean {
  return bids > 0 && asks > 0 && bids + past.bids.length >= 2 && asks + past.asks.length >= 2;
}

/** The parts of a rule in which orders compete on value, and all wait while there is no quorum (section 4.2). */
export interface Competition {
  readonly match: (round: RoundWithPast) => Match<Quote>[];
  readonly strongNoTrade: (round: RoundWithPast) => Quote[];
  readonly outlook: (round: RoundWithPast, side: Side) => Outlook | undefined;
  readonly stalls: Stalls<PastValues | undefined>;
}

const reasonsUnder = (auction: StaticAuction): RuleReasons<PastValues | undefined> => ({
  causes(round, critical) {
    const { bids, asks, memory: past = NO_PAST } = round;
    if (hasQuorum(bids.length, asks.length, past)) return byRank(round, past, auction, critical);
    const cause = whyNoQuorum(
      { buyer: bids.length, seller: asks.length },
      { buyer: past.bids.length, seller: past.asks.length },
    );
    return () => cause;
  },
});

export function competition(auction: StaticAuction): Competition {
  const parts: Competition = {
    match({ bids, asks, memory: past = NO_PAST }) {
      const matches: Match<Quote>[] = [];
      if (!hasQuorum(bids.length, asks.length, past)) return matches;
      const bidValues = allValues(bids, past.bids);
      const askValues = allValues(asks, past.asks);
      const terms = auction(bidValues, askValues);
      if (!terms) return matches;
      const { trades, buyerPrice, sellerPrice } = terms;
      const buyers = amongBest(bids, bidValues, trades, 'buyer');
      const sellers = amongBest(asks, askValues, trades, 'seller');
      for (let turn = 0; turn < buyers.length && turn < sellers.length; turn++) {
        matches.push({ buyer: buyers[turn], seller: sellers[turn], buyerPrice, sellerPrice });
      }
      return matches;
    },

    strongNoTrade({ bids, asks, memory: past = NO_PAST }) {
      if (hasQuorum(bids.length, asks.length, past)) return [];
      return tails(bids, 0, asks, 0);
    },

    stalls: (bids, asks, past = NO_PAST) => !hasQuorum(bids, asks, past),

    outlook({ bids, asks, memory: past = NO_PAST }, side) {
      const buys = side === 'buyer';
      if (!hasQuorum(bids.length + (buys ? 1 : 0), asks.length + (buys ? 0 : 1), past)) return ALWAYS_WAITS;
      // An ask of 0 would tie with the newcomer's, whose rank then depends on the lottery too.
      if (!buys && asks.some(({ value }) => value === 0)) return undefined;
      const bidValues = allValues(bids, past.bids, buys ? BEST_BID : undefined);
      const askValues = allValues(asks, past.asks, buys ? undefined : 0);
      const terms = auction(bidValues, askValues);
      if (!terms) return ALWAYS_LOSES;
      const price = buys ? terms.buyerPrice : terms.sellerPrice;
      // Only a past order among the winners could leave the newcomer without a partner.
      if (past === NO_PAST) return { winsBelow: Infinity, price, waitsFrom: Infinity };
      if (buys) bidValues.pop();
      else askValues.shift();
      const buyers = amongBest(bids, bidValues, terms.trades - (buys ? 1 : 0), 'buyer');
      const sellers = amongBest(asks, askValues, terms.trades - (buys ? 0 : 1), 'seller');
      const rivals = buys ? buyers : sellers;
      const partners = (buys ? sellers : buyers).length;
      if (partners === 0) return ALWAYS_LOSES;
      return {
        winsBelow:
          rivals.length < partners ? Infinity : (buys ? bids : asks).indexOf(rivals[partners - 1]) + 1,
        price,
        waitsFrom: Infinity,
      };
    },
  };
  withReasons(parts.match, reasonsUnder(auction));
  return parts;
}
