// The reference is the paper's rules, written to be read and not to be fast. It shares no code with the engine.
// Its sums are plain, so give it whole numbers where ties matter: money.test.ts holds other units to those results.
// A book is an array of orders. Its order breaks ties. A result maps each winning order to its price.

export const bidsOf = (book) => book.filter(({ side }) => side === 'buyer');
export const asksOf = (book) => book.filter(({ side }) => side === 'seller');

export const hasQuorum = (book) => bidsOf(book).length >= 2 && asksOf(book).length >= 2;

/** Both sides, best first, and how many pairs the efficient trade has (m in the paper). */
export function efficientTrade(book) {
  const bids = bidsOf(book).sort((a, b) => b.value - a.value);
  const asks = asksOf(book).sort((a, b) => a.value - b.value);
  let pairs = 0;
  while (bids[pairs] && asks[pairs] && bids[pairs].value >= asks[pairs].value) pairs++;
  return { bids, asks, pairs };
}

export function winnersAt(bids, buyerPrice, asks, sellerPrice) {
  return new Map([...bids.map((bid) => [bid, buyerPrice]), ...asks.map((ask) => [ask, sellerPrice])]);
}

/** Section 2.1. */
export function tradeReduction(book) {
  const { bids, asks, pairs } = efficientTrade(book);
  if (pairs < 2) return new Map();
  const last = pairs - 1;
  return winnersAt(bids.slice(0, last), bids[last].value, asks.slice(0, last), asks[last].value);
}

/** Section 4.2. */
export function mcafee(book) {
  const { bids, asks, pairs } = efficientTrade(book);
  if (!hasQuorum(book) || pairs === 0) return new Map();
  const price = ((bids[pairs]?.value ?? 0) + (asks[pairs]?.value ?? Infinity)) / 2;
  if (price > bids[pairs - 1].value || price < asks[pairs - 1].value) return tradeReduction(book);
  return winnersAt(bids.slice(0, pairs), price, asks.slice(0, pairs), price);
}

/** McAfee's auction with a price from elsewhere, and no quorum. */
export function guidedMcafee(book, guide) {
  const { bids, asks, pairs } = efficientTrade(book);
  if (pairs === 0) return new Map();
  const [, price] = [bids[pairs]?.value ?? 0, guide, asks[pairs]?.value ?? Infinity].sort((a, b) => a - b);
  if (price > bids[pairs - 1].value || price < asks[pairs - 1].value) return tradeReduction(book);
  return winnersAt(bids.slice(0, pairs), price, asks.slice(0, pairs), price);
}

/** Sections 6.4 and 6.6. */
export function midpoints(book) {
  const { bids, asks, pairs } = efficientTrade(book);
  const winners = new Map();
  for (let pair = 0; pair < pairs; pair++) {
    const price = (bids[pair].value + asks[pair].value) / 2;
    winners.set(bids[pair], price).set(asks[pair], price);
  }
  return winners;
}

/** One price for all. With m sellers, the prices that clear run from the mth highest of all claims down to the next. */
export function uniformPrice(book, k) {
  const { bids, asks, pairs } = efficientTrade(book);
  const claims = book.map(({ value }) => value).sort((a, b) => b - a);
  const sellers = asksOf(book).length;
  const price = (1 - k) * claims[sellers] + k * claims[sellers - 1];
  return new Map([...bids.slice(0, pairs), ...asks.slice(0, pairs)].map((order) => [order, price]));
}

export const accepts = ({ side, value }, price) => (side === 'buyer' ? value >= price : value <= price);

/** The first bids and asks, as many of each as can be paired. */
export function paired(orders) {
  const pairs = Math.min(bidsOf(orders).length, asksOf(orders).length);
  return [...bidsOf(orders).slice(0, pairs), ...asksOf(orders).slice(0, pairs)];
}
