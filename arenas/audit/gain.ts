import type { Trader } from '../../sdk/index.js';
import type { Claim, Ending, LieKind } from './result.js';

/** A difference below this share of the amounts involved is put down to rounding. */
export const ROUNDING = 1e-10;

/** The size of the amounts from which two utilities of a trader were computed. */
export function stakes(value: number, one: Ending, other: Ending): number {
  return Math.max(value, one.price ?? 0, other.price ?? 0);
}

/**
 * What a trader gains by a deviation, or exactly 0 if that could be rounding.
 *
 * @param value - The larger of its true and claimed values: either may have gone into a price.
 */
export function gainOver(truthful: Ending, deviating: Ending, value: number): number {
  const gain = deviating.utility - truthful.utility;
  return Math.abs(gain) > ROUNDING * stakes(value, truthful, deviating) ? gain : 0;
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
