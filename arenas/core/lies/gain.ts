import type { Trader } from '../../../sdk/index.js';
import type { Claim, Ending, LieKind } from './lie.js';

/** The rounding error allowed in a price: a share of the price itself, and of a value that goes into it. */
const [OF_PRICE, OF_VALUE] = [1e-12, 1e-14];
/** A lie never fully leaves a moving average. An effect below this share of the amounts involved is ignored. */
const TRACE = 1e-10;
/** A utility of this many times the price has lost some of the price's digits. */
const SWAMPED = 1000;

/** The larger price of two endings, or 0. */
export const priceScale = (one: Ending, other: Ending): number => Math.max(one.price ?? 0, other.price ?? 0);

/** How much more a trader gets from one ending than from another. */
export function utilityChange(from: Ending, to: Ending): number {
  const swamped = Math.min(from.utility, to.utility) > SWAMPED * priceScale(from, to);
  // Only a buyer's utility can be this large. Comparing prices avoids the lost digits.
  return swamped && from.price !== null && to.price !== null
    ? from.price - to.price
    : to.utility - from.utility;
}

/**
 * The most that rounding explains of a {@link utilityChange}. A value counts only if the lie changed it, or changed
 * whether the trader trades. Otherwise a placeholder such as 999999999999 would hide every gain.
 */
export function roundingOf(from: Ending, to: Ending, value: number, claimed: number): number {
  const counts = claimed !== value || (from.price === null) !== (to.price === null);
  return Math.max(OF_PRICE * priceScale(from, to), counts ? OF_VALUE * Math.max(value, claimed) : 0);
}

/** What a deviator gains, or exactly 0 if that could be rounding or is only the faint trace of another's lie. */
export function gainOver(truthful: Ending, deviating: Ending, value: number, claimed: number): number {
  const gain = utilityChange(truthful, deviating);
  const prices = priceScale(truthful, deviating);
  const trace = TRACE * Math.max(prices, Math.min(value, SWAMPED * prices));
  return Math.abs(gain) > Math.max(trace, roundingOf(truthful, deviating, value, claimed)) ? gain : 0;
}

export function liesIn({ side, arrival, departure, value }: Trader, claim: Claim): LieKind[] {
  const lies: LieKind[] = [];
  if (claim.arrival > arrival) lies.push('delay');
  if (claim.departure !== departure) lies.push(claim.departure < departure ? 'early-exit' : 'overstay');
  if (claim.value !== value) lies.push(claim.value > value === (side === 'buyer') ? 'overbid' : 'shade');
  return lies;
}

export const sameEnding = (one: Ending, other: Ending): boolean =>
  one.status === other.status &&
  one.period === other.period &&
  one.price === other.price &&
  one.utility === other.utility;
