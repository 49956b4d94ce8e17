/** Which way a trader trades. */
export type Side = 'buyer' | 'seller';

/** A trader's private type (θ in the paper). Only the agent that acts for it sees it. */
export interface Trader {
  /** Unique within a market. */
  readonly id: string;
  /** Whether it wants an item or has one. */
  readonly side: Side;
  /** The first period in which it can trade. Periods count from 1. */
  readonly arrival: number;
  /** The last period in which an item or a payment is of use to it. */
  readonly departure: number;
  /** What the item is worth to a buyer, or costs a seller. Never negative. */
  readonly value: number;
  /** Who holds it, if several traders are one person's units. They are all assigned to the same agent. */
  readonly owner?: string;
}

/** What an agent claims for one of its traders. The claimed arrival is the period in which it is emitted. */
export interface Order {
  /** The trader's id. */
  readonly trader: string;
  /** The last period in which the order may be filled: at most `patience` periods after it arrives. */
  readonly departure: number;
  /** The most a buyer will pay, or the least a seller will take. */
  readonly value: number;
  /** Makes this a withdrawal of the trader's order, whose `departure` and `value` are not read. See {@link withdraw}. */
  readonly withdraw?: boolean;
}

/** An order without its times, as a matching rule sees it. */
export interface Quote {
  /** The trader's id. */
  readonly trader: string;
  /** Bid or ask. */
  readonly side: Side;
  /** The claimed value. */
  readonly value: number;
}

/** An order that the market has accepted. Everything in it but the side is a claim. */
export interface BookOrder extends Quote {
  /** The period in which the trader's first order came, or its first after a withdrawal. */
  readonly arrival: number;
  /** The claimed departure. */
  readonly departure: number;
}

/** The start of a period. */
export interface Tick {
  /** The period that starts. */
  readonly period: number;
}

/** The order book of one period, before clearing. */
export interface Book {
  /** The period shown. In a sealed market it is long past. */
  readonly period: number;
  /** Buyers' orders, highest first. */
  readonly bids: readonly BookOrder[];
  /** Sellers' orders, lowest first. */
  readonly asks: readonly BookOrder[];
}

/** A trade. The auctioneer keeps the difference between the two prices. */
export interface Fill {
  /** The period of the match. */
  readonly period: number;
  /** The buyer's id. */
  readonly buyer: string;
  /** The seller's id. */
  readonly seller: string;
  /** What the buyer pays. */
  readonly buyerPrice: number;
  /** What the seller receives. */
  readonly sellerPrice: number;
  /** Present if the auctioneer traded for its own stock: the side that it took. That side's id is `(dealer)`. */
  readonly dealer?: Side;
}

/**
 * Why a trader left without trading.
 *
 * - `refused`: the mechanism did not admit its order.
 * - `priced-out`: its order lost and was not allowed to wait.
 * - `expired`: its order waited until its claimed departure, was withdrawn, or came too late.
 * - `no-order`: its agent sent nothing for it.
 * - `invalid-order`: its agent sent only orders that were rejected.
 */
export type NoTradeReason = 'refused' | 'priced-out' | 'expired' | 'no-order' | 'invalid-order';

/** One of the agent's traders traded. */
export interface Traded {
  /** Tells the kinds of outcome apart. */
  readonly status: 'traded';
  /** The trader's id. */
  readonly trader: string;
  /** The period of the match. */
  readonly period: number;
  /** What it paid or received. */
  readonly price: number;
  /** Its gain, by its true type. A lie can make this negative. */
  readonly utility: number;
}

/** One of the agent's traders left without trading. */
export interface Unserved {
  /** The reason. */
  readonly status: NoTradeReason;
  /** The trader's id. */
  readonly trader: string;
  /** The period in which it left. */
  readonly period: number;
  /** Always 0. */
  readonly utility: 0;
}

/** An order was invalid and counts as a fault. This is not the trader's end: a valid order may follow. */
export interface Rejected {
  /** Tells the kinds of outcome apart. */
  readonly status: 'rejected';
  /** The id that the order named, or an empty string. */
  readonly trader: string;
  /** The period for which the order was sent. */
  readonly period: number;
  /** What was wrong, and how to fix it. */
  readonly explanation: string;
}

/** What became of a trader or an order, told only to its agent. Each trader ends in exactly one `Traded` or `Unserved`. */
export type Outcome = Traded | Unserved | Rejected;
