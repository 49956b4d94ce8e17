import type { Book, BookOrder, Market, Side } from '../sdk/index.js';

/**
 * Follows an open market, and gives a function that returns the price of a side's best order that is still standing.
 * It is NaN if there is none, as always in a sealed market, whose books come too late.
 */
export function watchBestOrders(market: Market): (side: Side) => number {
  let book: Book | undefined;
  const filled = new Set<string>();
  let known: { period: number; buyer: number; seller: number } | undefined;
  market.books$.subscribe((latest) => {
    book = latest;
    known = undefined;
    filled.clear();
  });
  market.fills$.subscribe(({ buyer, seller }) => {
    known = undefined;
    filled.add(buyer).add(seller);
  });
  const best = (orders: readonly BookOrder[] = []): number =>
    orders.find(({ trader, departure }) => departure >= market.period && !filled.has(trader))?.value ?? NaN;
  return (side) => {
    const { period } = market;
    if (known?.period !== period) known = { period, buyer: best(book?.bids), seller: best(book?.asks) };
    return known[side];
  };
}
