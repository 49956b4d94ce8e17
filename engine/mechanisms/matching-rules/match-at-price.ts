import {
  defineMatchingRule,
  type Match,
  type MatchingRule,
  type ParamsSchema,
  type PriceRule,
  type Quote,
  type Round,
} from '../../../sdk/index.js';
import { ALWAYS_WAITS, withShortcut, type Shortcut } from '../chain/shortcut.js';
import { paramsOfPriceRule, postedPrices } from '../posted-prices.js';
import { added, tails } from '../ranking.js';
import { atPostedPrice, withReasons } from '../reasons/rule-reasons.js';

type Departs = (order: Quote) => boolean;

const willing = ({ side, value }: Quote, price: number): boolean =>
  side === 'buyer' ? value >= price : value <= price;

/** The place of the first willing order from `from` on, or the number of orders if there is none. */
function nextWilling(orders: readonly Quote[], from: number, price: number): number {
  let at = from;
  while (at < orders.length && !willing(orders[at], price)) at++;
  return at;
}

/** Pairs willing orders in lottery order until one side has no more. */
export const pairWilling = withReasons(
  ({ bids, asks, memory: price }: Round<unknown, number>): Match<Quote>[] => {
    let matches: Match<Quote>[] | undefined;
    let bid = nextWilling(bids, 0, price);
    let ask = nextWilling(asks, 0, price);
    while (bid < bids.length && ask < asks.length) {
      matches = added(matches, {
        buyer: bids[bid],
        seller: asks[ask],
        buyerPrice: price,
        sellerPrice: price,
      });
      bid = nextWilling(bids, bid + 1, price);
      ask = nextWilling(asks, ask + 1, price);
    }
    return matches ?? [];
  },
  atPostedPrice,
);

/** One side of the book after the pairing. */
interface Remainder {
  readonly orders: readonly Quote[];
  /** The place after the last order that traded. */
  readonly from: number;
  /** The place of the willing order that found no partner, or the number of orders. */
  readonly stranded: number;
}

function remainders(
  one: readonly Quote[],
  other: readonly Quote[],
  price: number,
): { first: Remainder; second: Remainder } {
  for (let from = 0, otherFrom = 0; ;) {
    const stranded = nextWilling(one, from, price);
    const otherStranded = nextWilling(other, otherFrom, price);
    if (stranded === one.length || otherStranded === other.length) {
      return {
        first: { orders: one, from, stranded },
        second: { orders: other, from: otherFrom, stranded: otherStranded },
      };
    }
    from = stranded + 1;
    otherFrom = otherStranded + 1;
  }
}

const hasWilling = ({ orders, stranded }: Remainder): boolean => stranded < orders.length;

function allDepart({ orders, from }: Remainder, departs: Departs): boolean {
  for (let at = from; at < orders.length; at++) if (!departs(orders[at])) return false;
  return true;
}

/** The first place in strong no-trade on the side that has willing orders to spare (the paper's cases I and II). */
function firstToWait(long: Remainder, short: Remainder, price: number, departs: Departs): number {
  if (allDepart(short, departs)) return long.from;
  for (let at = long.stranded; at < long.orders.length; at++) {
    if (willing(long.orders[at], price) && departs(long.orders[at])) return long.from;
  }
  return long.stranded + 1;
}

function strongNoTrade({ bids, asks, memory: price }: Round<unknown, number>, departs: Departs): Quote[] {
  const { first: buyers, second: sellers } = remainders(bids, asks, price);
  if (hasWilling(buyers)) return tails(bids, firstToWait(buyers, sellers, price, departs), asks, asks.length);
  if (hasWilling(sellers))
    return tails(bids, bids.length, asks, firstToWait(sellers, buyers, price, departs));
  // Case III: nobody is willing.
  if (!allDepart(buyers, departs) && !allDepart(sellers, departs)) return [];
  return tails(bids, buyers.from, asks, sellers.from);
}

/** A newcomer is willing: it wins if it is drawn before the last winner, or if the other side has one to spare. */
export const outlookAtPrice: Shortcut<number> = ({ bids, asks, memory: price }, side, departs) => {
  const rivals = side === 'buyer' ? bids : asks;
  const partners = side === 'buyer' ? asks : bids;
  if (partners.length === 0) return ALWAYS_WAITS;
  const { first: own, second: other } = remainders(rivals, partners, price);
  if (hasWilling(other)) return { winsBelow: Infinity, price, waitsFrom: Infinity };
  return { winsBelow: own.from, price, waitsFrom: firstToWait(own, other, price, departs) };
};

/** The paper's procedure Match (section 4.1): willing orders trade in lottery order at one posted price. */
export function matchAtPrice(rule: PriceRule): MatchingRule<ParamsSchema, number> {
  return withShortcut(
    defineMatchingRule({
      name: rule.name,
      description: rule.description,
      params: paramsOfPriceRule(rule),
      remember: (context) => postedPrices(rule, context),
      match: pairWilling,
      strongNoTrade,
    }),
    outlookAtPrice,
    (bids, asks) => bids === 0 || asks === 0,
  );
}
