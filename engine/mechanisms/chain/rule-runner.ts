import type { Match, MatchingRule, Quote, Round } from '../../../sdk/index.js';
import { shownPrice, withinOrders } from '../money.js';
import type { ChainOrder, ChainRound } from './chain-order.js';
import { neverStalls, shortcutOf, type Shortcut, type Stalls } from './shortcut.js';

/** A matching rule, as Chain calls it. */
export interface RuleRunner {
  match(round: ChainRound): readonly Match<ChainOrder>[];
  strongNoTrade(round: ChainRound, period: number): readonly ChainOrder[];
  readonly shortcut: Shortcut | undefined;
  readonly stalls: Stalls;
}

export const departsIn =
  (period: number) =>
  (order: Quote): boolean =>
    (order as ChainOrder).placed.departure === period;

/** Gives a rule copies that have no times, and a way back from each copy to its order. */
function disguise(
  round: ChainRound,
  name: string,
): { round: Round<Record<string, unknown>, unknown>; originalOf: (quote: Quote) => ChainOrder } {
  const orders = new Map<unknown, ChainOrder>();
  const quoteOf = (order: ChainOrder): Quote => {
    const quote = { trader: order.trader, side: order.side, value: order.value };
    orders.set(quote, order);
    return quote;
  };
  const originalOf = (quote: Quote): ChainOrder => {
    const order = orders.get(quote);
    if (order) return order;
    throw new TypeError(
      `${name} named something that is not an order. Return the given objects, not copies or ids.`,
    );
  };
  return { round: { ...round, bids: round.bids.map(quoteOf), asks: round.asks.map(quoteOf) }, originalOf };
}

function listFrom<Item>(returned: readonly Item[], what: string): readonly Item[] {
  if (Array.isArray(returned)) return returned as readonly Item[];
  throw new TypeError(`${what} must return an array.`);
}

function guardedRunner(rule: MatchingRule): RuleRunner {
  return {
    shortcut: undefined,
    stalls: neverStalls,
    match(real) {
      const { round, originalOf } = disguise(real, rule.name);
      return listFrom(rule.match(round), `${rule.name}'s match`).map((match) => {
        const { buyerPrice, sellerPrice } = match;
        const [buyer, seller] = [originalOf(match.buyer), originalOf(match.seller)];
        // An admission price could hide a bad price from the engine's checks.
        if (
          !Number.isFinite(buyerPrice) ||
          !Number.isFinite(sellerPrice) ||
          Math.min(buyerPrice, sellerPrice) < 0
        ) {
          throw new RangeError(
            `${rule.name} set a buyerPrice of ${shownPrice(buyerPrice)} and a sellerPrice of ${shownPrice(sellerPrice)}. ` +
              'A price is a finite number, 0 or more.',
          );
        }
        return withinOrders({ buyer, seller, buyerPrice, sellerPrice });
      });
    },
    strongNoTrade(real, period) {
      if (!rule.strongNoTrade) return [];
      const { round, originalOf } = disguise(real, rule.name);
      const survivors = rule.strongNoTrade(round, (quote) => departsIn(period)(originalOf(quote)));
      return listFrom(survivors, `${rule.name}'s strongNoTrade`).map(originalOf);
    },
  };
}

/** Built-in rules are given the orders themselves: they neither change them nor look at their times. */
export function runnerOf(rule: MatchingRule): RuleRunner {
  const known = shortcutOf(rule);
  if (!known) return guardedRunner(rule);
  return {
    shortcut: known.shortcut,
    stalls: known.stalls,
    match: (round) => rule.match(round) as readonly Match<ChainOrder>[],
    strongNoTrade: (round, period) =>
      (rule.strongNoTrade?.(round, departsIn(period)) ?? []) as readonly ChainOrder[],
  };
}
