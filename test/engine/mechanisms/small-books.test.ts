// Every small book, against the paper's definitions. This shares no code with `check`, which samples books.
import { expect, test } from 'vitest';
import { matchingRules, priceRules } from '../../../engine/index.js';
import { matchAtPrice } from '../../../engine/mechanisms/matching-rules/match-at-price.js';

const VALUES = [1, 2, 3];
const CLAIMS = [0, 1, 1.5, 2, 2.5, 3, 100];
const prior = { typical: 2, min: 1, max: 3 };
const history = ['buyer', 'seller'].flatMap((side) =>
  [1.5, 2.5].map((value) => ({ trader: `past ${side} ${value}`, side, value, arrival: 1, departure: 2 })),
);

const sequences = (items, length) =>
  length === 0 ? [[]] : sequences(items, length - 1).flatMap((rest) => items.map((item) => [...rest, item]));

/** Up to three orders a side, in every lottery order. In books of up to four orders, any of them may depart now. */
const BOOKS = sequences([0, 1, 2, 3], 2).flatMap(([bids, asks]) => {
  const departures = bids + asks <= 4 ? [false, true] : [false];
  const types = VALUES.flatMap((value) => departures.map((departs) => ({ value, departs })));
  return sequences(types, bids + asks).map((book) =>
    book.map((type, at) => ({ ...type, trader: `t${at}`, side: at < bids ? 'buyer' : 'seller' })),
  );
});

/** Gives each order of a book its price, if it wins, and whether it waits. */
function auctionOf(rule, left) {
  const params = rule.params?.parse({}) ?? {};
  const memory = rule.remember?.({ params, prior })({ period: 2, left });
  return (book) => {
    const [bids, asks] = ['buyer', 'seller'].map((side) => book.filter((order) => order.side === side));
    const round = { bids, asks, params, prior, memory };
    const prices = new Map();
    for (const { buyer, seller, buyerPrice, sellerPrice } of rule.match(round)) {
      prices.set(buyer.trader, buyerPrice).set(seller.trader, sellerPrice);
    }
    const waiting = rule.strongNoTrade?.(round, ({ departs }) => departs) ?? [];
    return { prices, waiting };
  };
}

function breachesOf(rule, left = []) {
  const auction = auctionOf(rule, left);
  const breaches = {};
  const seen = { winners: 0, waiters: 0 };
  for (const book of BOOKS) {
    const truth = auction(book);
    seen.winners += truth.prices.size;
    seen.waiters += truth.waiting.length;
    for (const order of book) {
      const { trader, side, value, departs } = order;
      const demand = (name, holds) => holds || (breaches[name] ??= { trader, book });
      const utility = ({ prices }) => (side === 'buyer' ? 1 : -1) * (value - (prices.get(trader) ?? value));
      const waits = ({ waiting }) => waiting.some((other) => other.trader === trader);
      const othersWho = ({ waiting }) =>
        String(
          waiting.flatMap((other) => (other.trader === trader || other.departs ? [] : other.trader)).sort(),
        );
      const lies = CLAIMS.map((claim) =>
        auction(book.map((other) => (other === order ? { ...order, value: claim } : other))),
      );
      const cannotTrade = lies.every(({ prices }) => !prices.has(trader));

      demand('truthful', utility(truth) >= Math.max(0, ...lies.map(utility)));
      demand('no-trade', cannotTrade || !waits(truth));
      if (departs) continue;
      if (cannotTrade)
        demand(
          '(a)',
          lies.every((lie) => waits(lie) === waits(truth)),
        );
      if (!waits(truth)) continue;
      const absent = auction(book.filter((other) => other !== order));
      demand(
        '(b)',
        [absent, ...lies].every((lie) => othersWho(lie) === othersWho(truth)),
      );
    }
  }
  return { breaches, ...seen };
}

test.each([...Object.values(matchingRules), { ...matchAtPrice(priceRules.fixed), name: 'Match' }])(
  '$name is truthful within a period, and its strong no-trade set is valid',
  (rule) => {
    const results = (rule.remember ? [[], history] : [[]]).map((left) => breachesOf(rule, left));
    for (const { breaches, winners } of results) {
      expect(breaches).toEqual({});
      expect(winners).toBeGreaterThan(0);
    }
    expect(results[0].waiters > 0).toBe(rule.strongNoTrade !== undefined);
  },
);

test('the search finds each kind of breach in a rule that has them all', () => {
  const { mcafee } = matchingRules;
  const faulty = {
    match: (round) => mcafee.match(round).map((match) => ({ ...match, buyerPrice: match.buyer.value })),
    strongNoTrade: ({ bids, asks }) => (bids[0]?.value === 1 ? [...bids, ...asks] : []),
  };
  expect(Object.keys(breachesOf(faulty).breaches).sort()).toEqual(['(a)', '(b)', 'no-trade', 'truthful']);
});
