import {
  accepts,
  asksOf,
  bidsOf,
  hasQuorum,
  mcafee,
  paired,
  tradeReduction,
  winnersAt,
} from './static-auctions.js';

// A rule takes the active orders in lottery order, and returns its winners and its strong no-trade set.

const needingQuorum = (auction) => (book) => ({
  winners: auction(book),
  waiting: hasQuorum(book) ? [] : book,
});

export const mcafeeRule = needingQuorum(mcafee);
export const tradeReductionRule = needingQuorum(tradeReduction);

/** Windowed and active McAfee. Live orders come first, and so win ties with history. */
export function augmentedMcafeeRule(book, extra) {
  const augmented = [...book, ...extra];
  const candidates = mcafee(augmented);
  const chosen = paired(book.filter((order) => candidates.has(order)));
  const oneSided = bidsOf(book).length === 0 || asksOf(book).length === 0;
  return {
    winners: new Map(chosen.map((order) => [order, candidates.get(order)])),
    waiting: oneSided || !hasQuorum(augmented) ? book : [],
  };
}

export function simpleMatchRule(book, price) {
  const chosen = paired(book.filter((order) => accepts(order, price)));
  return { winners: new Map(chosen.map((order) => [order, price])), waiting: [] };
}

/** Procedure Match of section 4.1, step by step. */
export function matchRule(book, price, period) {
  const willing = (order) => accepts(order, price);
  const departs = (order) => order.departure === period;
  let [bids, asks] = [bidsOf(book), asksOf(book)];
  const [buyers, sellers] = [[], []];
  let [i, j] = [bids.findIndex(willing), asks.findIndex(willing)];
  while (i >= 0 && j >= 0) {
    buyers.push(bids[i]);
    sellers.push(asks[j]);
    [bids, asks] = [bids.slice(i + 1), asks.slice(j + 1)];
    [i, j] = [bids.findIndex(willing), asks.findIndex(willing)];
  }

  const longSide = (own, lastChecked, other) =>
    own.some((order) => willing(order) && departs(order)) || other.every(departs)
      ? own
      : own.slice(lastChecked + 1);
  let waiting = [];
  if (i >= 0) waiting = longSide(bids, i, asks);
  else if (j >= 0) waiting = longSide(asks, j, bids);
  else if (bids.every(departs) || asks.every(departs)) waiting = [...bids, ...asks];
  return { winners: winnersAt(buyers, price, sellers, price), waiting };
}
