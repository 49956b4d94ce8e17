import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chain, configure, generateTraders, matchingRules, priceRules } from '../../../engine/index.js';
import { defineMatchingRule, defineMechanism, definePriceRule } from '../../../sdk/index.js';
import {
  builtIn,
  buyer,
  cases,
  longStays,
  marketsWithLies,
  mechanismNames,
  paramsFor,
  play,
} from '../markets.js';
import { matchRule } from '../reference/matching-rules.js';

const generated = { traders: generateTraders({ size: 150, interarrival: 0.2 }, 3), patience: 6, seed: 3 };

function expectSameMarkets(name, other, count) {
  const same = (market, params) => {
    expect(play(other(params), market).outcomes).toEqual(play(builtIn(name, params), market).outcomes);
  };
  fc.assert(fc.property(marketsWithLies, paramsFor(name), same), {
    ...cases(count),
    examples: [generated, ...fc.sample(longStays, { seed: 1, numRuns: 2 })].map((market) => [market, {}]),
  });
}

describe('admission by shortcut equals admission by replay', () => {
  // A copy of a built-in rule is a user's rule to Chain, which must replay every past round for it.
  test.each(Object.keys(matchingRules))('%s', (name) => {
    const replayed = chain(defineMatchingRule({ ...matchingRules[name] }));
    expectSameMarkets(`chain-${name}`, (params) => configure(replayed, params), 250);
  });

  test('Match', () => {
    const run = ({ bids, asks, params, prior }, departs = () => false) => {
      const orders = [...bids, ...asks].map((quote) => ({
        ...quote,
        quote,
        departure: departs(quote) ? 1 : 2,
      }));
      return matchRule(orders, params.price ?? prior.typical, 1);
    };
    const match = defineMatchingRule({
      name: 'match',
      params: priceRules.fixed.params,
      match(round) {
        const winners = [...run(round).winners];
        const pairs = winners.length / 2;
        return winners.slice(0, pairs).map(([bid, buyerPrice], pair) => {
          const [ask, sellerPrice] = winners[pairs + pair];
          return { buyer: bid.quote, seller: ask.quote, buyerPrice, sellerPrice };
        });
      },
      strongNoTrade: (round, departs) => run(round, departs).waiting.map(({ quote }) => quote),
    });
    expectSameMarkets('chain-fixed', (params) => configure(chain(match), params), 400);
  });

  test.each(['ewma', 'median', 'recency'])('a copy of the price rule %s', (name) => {
    const copied = chain(definePriceRule({ ...priceRules[name] }));
    expectSameMarkets(`chain-${name}`, (params) => configure(copied, params), 40);
  });
});

/** Plays three periods in which the real arrivals are replaced by others. */
function leadAstray(auction, { period: first, book: real, arrivals: replaced }, patience) {
  let book = real.filter((order) => !replaced.includes(order));
  for (let period = first; period < first + 3; period++) {
    const arrivals = [9, 1, 4, 0, 7].map((value, at) => {
      const { id, ...order } = buyer(`x${period}-${at}`, period, period + (at % 2) * patience, value);
      return Object.freeze({ ...order, trader: id, side: at % 2 ? 'seller' : 'buyer' });
    });
    book = [...book, ...arrivals];
    const { matches, refused = [], pricedOut = [] } = auction({ period, book: [...book], arrivals });
    const gone = [...matches.flatMap((match) => [match.buyer, match.seller]), ...refused, ...pricedOut];
    book = book.filter((order) => !gone.includes(order) && order.departure > period);
  }
}

/** Forks the mechanism in every period. The original and the copy take turns at going on with the market. */
function everForking({ plugin, given }) {
  const create = (context) => {
    let auction = plugin.create(context);
    return (input) => {
      const copy = auction.fork();
      const [kept, spare] = input.period % 2 ? [auction, copy] : [copy, auction];
      leadAstray(spare, input, context.rules.patience);
      auction = kept;
      return kept(input);
    };
  };
  return configure(defineMechanism({ ...plugin, create }), given);
}

test.each(mechanismNames)('a fork of %s and its original do not affect each other', (name) => {
  expectSameMarkets(name, (params) => everForking(builtIn(name, params)), name === 'posted-queue' ? 150 : 50);
});
