import type { Match, MatchingRule, Quote, Round } from '../../../sdk/index.js';
import { withinOrders } from '../money.js';
import type { Entry, EntryRound } from './entry.js';
import { neverStalls, shortcutOf, type Shortcut, type Stalls } from './shortcut.js';

/** A matching rule, as Chain calls it. */
export interface RuleRunner {
  match(round: EntryRound): readonly Match<Entry>[];
  strongNoTrade(round: EntryRound, period: number): readonly Entry[];
  readonly shortcut: Shortcut | undefined;
  readonly stalls: Stalls;
}

export const departsIn =
  (period: number) =>
  (entry: Quote): boolean =>
    (entry as Entry).order.departure === period;

/** Gives a rule copies that have no times, and leads what it returns back to the entries. */
function disguise(
  round: EntryRound,
  name: string,
): { round: Round<Record<string, unknown>, unknown>; entryOf: (quote: Quote) => Entry } {
  const entries = new Map<unknown, Entry>();
  const quoteOf = (entry: Entry): Quote => {
    const quote = { trader: entry.trader, side: entry.side, value: entry.value };
    entries.set(quote, entry);
    return quote;
  };
  const entryOf = (quote: Quote): Entry => {
    const entry = entries.get(quote);
    if (entry) return entry;
    throw new TypeError(
      `${name} named something that is not an order. Return the given objects, not copies or ids.`,
    );
  };
  return { round: { ...round, bids: round.bids.map(quoteOf), asks: round.asks.map(quoteOf) }, entryOf };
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
      const { round, entryOf } = disguise(real, rule.name);
      return listFrom(rule.match(round), `${rule.name}'s match`).map((match) => {
        const { buyerPrice, sellerPrice } = match;
        const [buyer, seller] = [entryOf(match.buyer), entryOf(match.seller)];
        // An admission price could hide a bad price from the engine's checks.
        if (
          !Number.isFinite(buyerPrice) ||
          !Number.isFinite(sellerPrice) ||
          Math.min(buyerPrice, sellerPrice) < 0
        ) {
          throw new RangeError(
            `${rule.name} set a buyerPrice of ${buyerPrice} and a sellerPrice of ${sellerPrice}. ` +
              'A price is a finite number, 0 or more.',
          );
        }
        return withinOrders({ buyer, seller, buyerPrice, sellerPrice });
      });
    },
    strongNoTrade(real, period) {
      if (!rule.strongNoTrade) return [];
      const { round, entryOf } = disguise(real, rule.name);
      const survivors = rule.strongNoTrade(round, (quote) => departsIn(period)(entryOf(quote)));
      return listFrom(survivors, `${rule.name}'s strongNoTrade`).map(entryOf);
    },
  };
}

/** Built-in rules are handed the entries themselves: they neither change them nor look at their times. */
export function runnerOf(rule: MatchingRule): RuleRunner {
  const known = shortcutOf(rule);
  if (!known) return guardedRunner(rule);
  return {
    shortcut: known.shortcut,
    stalls: known.stalls,
    match: (round) => rule.match(round) as readonly Match<Entry>[],
    strongNoTrade: (round, period) =>
      (rule.strongNoTrade?.(round, departsIn(period)) ?? []) as readonly Entry[],
  };
}
