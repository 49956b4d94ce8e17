import type { Side, Trader } from '../../../sdk/index.js';
import type { TraderStatus } from '../../../engine/index.js';

/** The type that a trader claims. */
export type Claim = Pick<Trader, 'arrival' | 'departure' | 'value'>;

/** A way in which a claim is false. `overbid` offers more than the truth, on either side; `shade`, less. */
export type LieKind = 'delay' | 'early-exit' | 'overstay' | 'overbid' | 'shade';

/** How a trader's stay ended. */
export interface Ending {
  /** `traded`, or why not. */
  readonly status: TraderStatus;
  /** The period in which it traded or left. */
  readonly period: number;
  /** What it paid or received, if it traded. */
  readonly price: number | null;
  /** Its utility, by its true type. */
  readonly utility: number;
}

/** One order of a lie. Its claim may be the truth. */
export interface Report {
  readonly id: string;
  readonly claim: Claim;
  /** The side of a shill: an order whose id is no trader's. The sender of the lie's first order owns it. */
  readonly shill?: Side;
}

/** What a coalition sends in place of its true orders, while everybody else's stay as they were. */
export type Lie = readonly Report[];

export const truthOf = ({ id, arrival, departure, value }: Trader): Report => ({
  id,
  claim: { arrival, departure, value },
});

export const withClaim = (lie: Lie, slot: number, claim: Partial<Claim>): Lie =>
  lie.with(slot, { ...lie[slot], claim: { ...lie[slot].claim, ...claim } });

/** The lie's shills, as rows of a trader file. */
export const shillsOf = (lie: Lie): Trader[] =>
  lie.flatMap(({ id, shill, claim }) => (shill ? [{ id, side: shill, ...claim }] : []));

/** The lie's claims, by id. */
export const claimsOf = (lie: Lie): Map<string, Claim> => new Map(lie.map(({ id, claim }) => [id, claim]));

/** The trader file in which the claims stand as true types. */
export function asClaimed(traders: readonly Trader[], lie: Lie): Trader[] {
  const claims = claimsOf(lie);
  return [...traders.map((trader) => ({ ...trader, ...claims.get(trader.id) })), ...shillsOf(lie)];
}

/** A shill's owner need not be present, so the shill may arrive up to patience + 1 periods earlier. */
export const earliestShill = (owner: Claim, patience: number): number =>
  Math.max(1, owner.arrival - patience - 1);
