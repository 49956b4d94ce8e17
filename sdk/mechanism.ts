import { z } from 'zod';
import type { BookOrder, Quote } from './events.js';
import { aFunction, definitionCheck, type ParamsSchema, type PluginDefinition } from './plugin.js';
import type { Lottery, Random } from './random.js';
import type { MarketRules, Prior, Settlement, Visibility } from './rules.js';
import type { Step } from './step.js';

/** A pair of orders that trade. */
export interface Match<Side extends Quote = BookOrder> {
  /** The bid, as it was given. */
  readonly buyer: Side;
  /** The ask, as it was given. */
  readonly seller: Side;
  /** What the buyer pays: at most its claimed value. */
  readonly buyerPrice: number;
  /** What the seller receives: at least its claimed cost. */
  readonly sellerPrice: number;
}

/** An order that trades with the auctioneer's own stock: a bid takes an item from it, and an ask adds one. */
export interface DealerTrade<Side extends Quote = BookOrder> {
  /** The bid or the ask, as it was given. */
  readonly order: Side;
  /** What the trader pays or receives: no worse than its claimed value. */
  readonly price: number;
}

/** One period, as a mechanism sees it. The arrays are the mechanism's own; the orders are frozen. */
export interface AuctionPeriod {
  /** The period to clear. */
  readonly period: number;
  /** Every live order, by claimed arrival and then by id. */
  readonly book: readonly BookOrder[];
  /** The orders of the book that came in this period, by id. */
  readonly arrivals: readonly BookOrder[];
  /** In an open market: the orders of the book that replace one of an earlier period, in the book's order. */
  readonly revised?: readonly BookOrder[];
  /**
   * In an open market: the traders whose orders have expired or been withdrawn since the last call, by id. One who
   * has sent a new order since is in `arrivals` too.
   */
  readonly removed?: readonly string[];
}

/** Why an order did not trade in a period: it was refused, priced out, or left waiting. Agents never see it. */
export interface Reason {
  /** The order, as it was given. */
  readonly order: BookOrder;
  /**
   * A clause that can follow "Its order was refused in period 3:". The parts of a list are joined, and its numbers are
   * rounded for reading: `['its bid was below the reserve of ', reserve]`.
   */
  readonly because: string | readonly (string | number)[];
  /** The least aggressive value that would have passed the test that the order failed. Leave it out if none would. */
  readonly needed?: number;
}

/** A number that the replay plots over time. It holds until a later period gives another of its name. */
export interface MechanismFigure {
  /** Its label, such as "posted price". */
  readonly name: string;
  /** A finite number. */
  readonly value: number;
  /** Draws it among the orders. Any other figure gets a chart of its own. */
  readonly isPrice?: boolean;
}

/** A mechanism's decisions for one period. An order that is not named waits, until its claimed departure. */
export interface Clearing {
  /** The trades. */
  readonly matches: readonly Match[];
  /** Trades with the auctioneer's own stock. The mechanism must state its `capital`. */
  readonly dealerTrades?: readonly DealerTrade[];
  /** Orders that are not admitted. */
  readonly refused?: readonly BookOrder[];
  /** Orders that lost and may not wait. */
  readonly pricedOut?: readonly BookOrder[];
  /** Why orders did not trade in this period. They are read only if the context has `explain`. */
  readonly reasons?: readonly Reason[];
  /** Numbers to plot. They are read only if the context has `explain`. */
  readonly figures?: readonly MechanismFigure[];
}

/** A mechanism's step in one market: it clears a period. */
export type Auction = Step<AuctionPeriod, Clearing>;

/** What a mechanism or a rule is given as a market opens. */
export interface MechanismContext<Params> {
  /** The validated parameters, with their defaults. */
  readonly params: Params;
  /** The public rules. */
  readonly rules: MarketRules;
  /** What is known of values beforehand. */
  readonly prior: Prior;
  /** Whether the market has values written as decimals, as a file does. A price rule's prices then get {@link roundPrice}. */
  readonly decimals?: boolean;
  /**
   * Whether somebody records the market, and so reads a clearing's `reasons` and `figures`. It turns false once a
   * replay is full. No decision may depend on it.
   */
  readonly explain?: boolean;
  /** Coin flips that concern a trader. */
  readonly lottery: Lottery;
  /** For draws made as the market opens. Later draws could be shifted by a report: use `lottery` for those. */
  readonly random: Random;
}

/** What {@link defineMechanism} takes. */
export interface MechanismDefinition<Schema extends ParamsSchema> extends PluginDefinition<Schema> {
  /** What the mechanism guarantees, and on what assumptions, for `chainmarket list`. */
  readonly guarantee?: string;
  /** Whether, with these parameters, no lie is meant to pay. A tournament that a misreporter wins then says why it could. */
  truthful?(params: z.output<Schema>): boolean;
  /**
   * Makes the auctioneer a dealer, who starts with no items and this much money, and may return `dealerTrades`.
   * At the end of each period, neither its stock nor its cash may be below 0.
   */
  capital?(params: z.output<Schema>): number;
  /** The default is `sealed`. */
  readonly visibility?: Visibility;
  /**
   * Says that the mechanism keeps its own book, from `arrivals` and, in an open market, `revised` and `removed`. Then `book`
   * is listed only if it is read, so a long book costs less. In an open market, read it during the call or not at all.
   */
  readonly keepsBook?: boolean;
  /** The default is `immediate`. A parameter named `settlement` overrides it. */
  readonly settlement?: Settlement;
  /** Runs once per market. */
  create(context: MechanismContext<z.output<Schema>>): Auction;
}

/** Turns orders into fills. */
export interface Mechanism<Schema extends ParamsSchema = ParamsSchema> extends MechanismDefinition<Schema> {
  /** Tells the kinds of plugin apart. */
  readonly kind: 'mechanism';
}

const checkDefinition = definitionCheck('defineMechanism', {
  guarantee: z.string().optional(),
  truthful: aFunction.optional(),
  capital: aFunction.optional(),
  visibility: z.enum(['sealed', 'open']).optional(),
  keepsBook: z.boolean().optional(),
  settlement: z.enum(['delayed', 'immediate']).optional(),
  create: aFunction,
});

/** Makes a mechanism. As a file's default export, it can be used with `--mechanism ./file.ts`. */
export function defineMechanism<Schema extends ParamsSchema = z.ZodObject<Record<never, never>>>(
  definition: MechanismDefinition<Schema>,
): Mechanism<Schema> {
  checkDefinition(definition);
  return { ...definition, kind: 'mechanism' };
}
