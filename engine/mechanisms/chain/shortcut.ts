import type { MatchingRule, ParamsSchema, Quote, Round, Side } from '../../../sdk/index.js';

/**
 * What would have become of a newcomer with the best possible value in one round. It depends only on the
 * newcomer's place in the lottery: the number of orders on its side that are drawn before it.
 */
export interface Outlook {
  /** It wins at any place below this one. */
  readonly winsBelow: number;
  /** Its price if it wins. */
  readonly price: number;
  /** If it does not win, it is in strong no-trade at this place and later ones. */
  readonly waitsFrom: number;
}

export const ALWAYS_WAITS: Outlook = { winsBelow: 0, price: NaN, waitsFrom: 0 };
export const ALWAYS_LOSES: Outlook = { winsBelow: 0, price: NaN, waitsFrom: Infinity };

/** Sums up a round for every possible newcomer, or returns `undefined` to have it replayed for each. */
export type Shortcut<Memory = unknown> = (
  round: Round<unknown, Memory>,
  side: Side,
  departs: (order: Quote) => boolean,
) => Outlook | undefined;

/**
 * Whether, with so many bids and asks, nobody trades and everybody waits. No newcomer's outlook may then depend on
 * the order of the book, because Chain draws no lottery for such a round.
 */
export type Stalls<Memory = unknown> = (bids: number, asks: number, memory: Memory) => boolean;

export const neverStalls: Stalls = () => false;

/** What Chain knows of a built-in rule. */
export interface Shortcuts {
  readonly shortcut: Shortcut;
  readonly stalls: Stalls;
}

// The map is keyed by the rule itself, so that a changed copy of a built-in rule does not inherit a shortcut that is wrong for it.
const shortcuts = new WeakMap<MatchingRule, Shortcuts>();

export function withShortcut<Schema extends ParamsSchema, Memory>(
  rule: MatchingRule<Schema, Memory>,
  shortcut: Shortcut<Memory>,
  stalls: Stalls<Memory> = neverStalls,
): MatchingRule<Schema, Memory> {
  shortcuts.set(rule, { shortcut, stalls } as Shortcuts);
  return Object.freeze(rule);
}

export function shortcutOf(rule: MatchingRule): Shortcuts | undefined {
  return shortcuts.get(rule);
}
