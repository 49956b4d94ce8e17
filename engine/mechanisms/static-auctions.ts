import { midpoint } from './money.js';

/** How many of the best bids and asks trade, and at what prices. */
export interface Terms {
  readonly trades: number;
  readonly buyerPrice: number;
  readonly sellerPrice: number;
}

/** A single-period auction on values alone. Both arrays ascend, so the best bid is the last. */
export type StaticAuction = (bids: readonly number[], asks: readonly number[]) => Terms | undefined;

/** The value of the bid of a given rank. The best has rank 1. */
export const bidAt = (bids: readonly number[], rank: number): number => bids[bids.length - rank];
export const askAt = (asks: readonly number[], rank: number): number => asks[rank - 1];

/** How many pairs trade in the efficient matching (m in the paper). Pairs with no gain count. */
export function efficientTrades(bids: readonly number[], asks: readonly number[]): number {
  let low = 0;
  let high = Math.min(bids.length, asks.length);
  while (low < high) {
    const rank = (low + high + 1) >> 1;
    if (bidAt(bids, rank) >= askAt(asks, rank)) low = rank;
    else high = rank - 1;
  }
  return low;
}

/** The last efficient pair gives up its trade and sets the others' prices. */
function reduced(bids: readonly number[], asks: readonly number[], efficient: number): Terms | undefined {
  if (efficient < 2) return undefined;
  return { trades: efficient - 1, buyerPrice: bidAt(bids, efficient), sellerPrice: askAt(asks, efficient) };
}

/** Trade reduction (the paper's section 2.1). */
export const tradeReductionTerms: StaticAuction = (bids, asks) =>
  reduced(bids, asks, efficientTrades(bids, asks));

/** McAfee's auction (section 4.2): the first losing pair sets one price if it can, else trade reduction. */
export const mcafeeTerms: StaticAuction = (bids, asks) => {
  if (bids.length < 2 || asks.length < 2) return undefined;
  const trades = efficientTrades(bids, asks);
  if (trades === 0) return undefined;
  // With no losing ask, the price would be infinite.
  if (trades === asks.length) return reduced(bids, asks, trades);
  const nextBid = trades < bids.length ? bidAt(bids, trades + 1) : 0;
  const price = midpoint(nextBid, askAt(asks, trades + 1));
  return askAt(asks, trades) <= price && price <= bidAt(bids, trades)
    ? { trades, buyerPrice: price, sellerPrice: price }
    : reduced(bids, asks, trades);
};

/** McAfee's auction with a price from elsewhere, held between the first losing bid and ask. */
export function guidedTerms(
  bids: readonly number[],
  asks: readonly number[],
  guide: number,
): Terms | undefined {
  const trades = efficientTrades(bids, asks);
  if (trades === 0) return undefined;
  const nextBid = trades < bids.length ? bidAt(bids, trades + 1) : 0;
  const nextAsk = trades < asks.length ? askAt(asks, trades + 1) : Infinity;
  const price = Math.min(Math.max(guide, nextBid), nextAsk);
  return askAt(asks, trades) <= price && price <= bidAt(bids, trades)
    ? { trades, buyerPrice: price, sellerPrice: price }
    : reduced(bids, asks, trades);
}
