/**
 * `sealed`: one order per trader, and period t's book and fills reach agents in period t + patience + 1.
 * `open`: they reach agents as period t ends, and orders may be revised or withdrawn.
 */
export type Visibility = 'sealed' | 'open';

/**
 * When the buyer gets the item and the seller the money: each at its claimed departure (`delayed`), or at
 * the match (`immediate`). Either way the buyer pays and the seller hands over the item at the match.
 */
export type Settlement = 'delayed' | 'immediate';

/** What everybody knows about a market. */
export interface MarketRules {
  /** The most periods by which a departure may follow an arrival (K in the paper). */
  readonly patience: number;
  /** What agents see, and when. */
  readonly visibility: Visibility;
  /** When trades are completed. */
  readonly settlement: Settlement;
  /** The period of the last tick. */
  readonly lastPeriod: number;
}

/** All that a mechanism knows of true values. It is fixed before the market opens. */
export interface Prior {
  /** The generator's starting mean, or the median of a file's values. */
  readonly typical: number;
  /** The lowest value. */
  readonly min: number;
  /** The highest value. */
  readonly max: number;
}

/** The highest value that an order may claim. Sums of such values stay finite. */
export const MAX_ORDER_VALUE = 1e300;
