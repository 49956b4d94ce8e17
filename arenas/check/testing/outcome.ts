import type { BookOrder, Prior, Trader } from '../../../sdk/index.js';

/** A whole market in which a check failed. */
export interface MarketInput {
  /** Tells the kinds of input apart. */
  readonly kind: 'market';
  /** The built-in mechanism that an agent played under, or `null` if a mechanism was being checked. */
  readonly mechanism: string | null;
  /** The built-in agents that took part. */
  readonly agents: readonly string[];
  /** The true types. */
  readonly traders: readonly Trader[];
  /** Maximal patience. */
  readonly patience: number;
  /** Decides the lotteries, the assignment of traders to agents, and the agents' random streams. */
  readonly seed: number;
}

/** One period in which a check of a rule failed. */
export interface RoundInput {
  /** Tells the kinds of input apart. */
  readonly kind: 'round';
  /** The period being cleared. */
  readonly period: number;
  /** The active bids, in lottery order. */
  readonly bids: readonly BookOrder[];
  /** The active asks, in lottery order. */
  readonly asks: readonly BookOrder[];
  /** For each period from 1 to this one, the orders that had just left the book. */
  readonly history: readonly (readonly BookOrder[])[];
  /** What the rule knew of values beforehand. */
  readonly prior: Prior;
  /** Decides the rule's `random` and `lottery`. */
  readonly seed: number;
}

/** How a check failed. */
export interface CheckFailure {
  /** What went wrong, and how to fix it. */
  readonly problem: string;
  /** If the plugin threw, the lines of the stack trace that lie in its own files. */
  readonly stack: readonly string[];
  /** The smallest failing input that was found, or `null` if the plugin hung or ended its process. */
  readonly input: MarketInput | RoundInput | null;
  /** Present if it shows only in a market that somebody records, as `run --outcomes` does. */
  readonly recorded?: true;
}

/** The result of one check of one plugin. */
export interface CheckOutcome {
  /** The check's name. */
  readonly name: string;
  /** What it requires. */
  readonly claim: string;
  /** `blocked` means that a fault which another check reports kept this one from finishing. */
  readonly status: 'passed' | 'failed' | 'blocked';
  /** How many random inputs were tried. */
  readonly trials: number;
  /** How many things it found to examine in them. A pass that examined none shows nothing. */
  readonly examined: number;
  /** What `examined` counts, in the singular. */
  readonly unit: string;
  /** How it failed, if it did. */
  readonly failure: CheckFailure | null;
}
