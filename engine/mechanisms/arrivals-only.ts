import type { Auction } from '../../sdk/index.js';

// Keyed by the function itself: one that wraps a built-in auction may well read the book.
const auctions = new WeakSet<Auction>();

/** Notes that an auction and its forks never read `book`, so that the engine need not list it in every period. */
export function arrivalsOnly(auction: Auction): Auction {
  auctions.add(auction);
  return auction;
}

export const readsBook = (auction: Auction): boolean => !auctions.has(auction);
