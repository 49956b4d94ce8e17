import { offlineOptimum } from '../traders/optimum.js';
import { Status } from './ledger.js';
import type { PlayedMarket } from './play-market.js';

/**
 * Where the optimum was lost, as shares of it that add up to 1 − `allocative`. Each step changes the traders, on their
 * true values, and solves the optimum again. The shares are `null` when the optimum is 0.
 */
export interface Losses {
  /** The fall when traders with no valid order are removed, and other stays are cut to the part that was claimed. */
  readonly absent: number | null;
  /** The fall when refused traders are then removed. */
  readonly refused: number | null;
  /** The fall when the stays of priced-out traders then end in the period in which they were dropped. */
  readonly pricedOut: number | null;
  /** What those in the book could have made, less what they did. A dealer, or a seller who overstays, can take it below 0. */
  readonly matching: number | null;
}

export const LOSSES = ['absent', 'refused', 'pricedOut', 'matching'] as const;

/** Sums in different orders may differ by this share of the optimum. */
const ROUNDING = 1e-12;

export function lossesOf({ population, ledger }: PlayedMarket, surplus: number): Losses {
  const { optimum, ids, buys, values } = population;
  if (!(optimum > 0)) return { absent: null, refused: null, pricedOut: null, matching: null };
  const { claimed, statuses, periods } = ledger;
  const arrivals = population.arrivals.map((arrival, trader) => Math.max(arrival, claimed.arrivals[trader]));
  // A trader with no valid order has a claimed departure of 0, and so no stay.
  const departures = population.departures.map((last, trader) => Math.min(last, claimed.departures[trader]));

  function solve(): number {
    const present = [...ids.keys()]
      .filter((trader) => arrivals[trader] <= departures[trader])
      .sort((a, b) => arrivals[a] - arrivals[b]);
    const of = (column: ArrayLike<number>): number[] => present.map((trader) => column[trader]);
    return offlineOptimum({
      ids: present.map((trader) => ids[trader]),
      buys: new Uint8Array(of(buys)),
      arrivals: new Float64Array(of(arrivals)),
      departures: new Float64Array(of(departures)),
      values: new Float64Array(of(values)),
    }).surplus;
  }
  function endStays(status: number, lastPeriod: (trader: number) => number): void {
    for (let trader = 0; trader < ids.length; trader++)
      if (statuses[trader] === status) departures[trader] = Math.min(departures[trader], lastPeriod(trader));
  }

  const ofClaimed = solve();
  endStays(Status.refused, () => 0);
  const ofAdmitted = solve();
  endStays(Status.pricedOut, (trader) => periods[trader]);
  const ofBook = solve();
  const fall = (from: number, to: number): number =>
    Math.abs(from - to) > ROUNDING * optimum ? (from - to) / optimum : 0;
  return {
    absent: fall(optimum, ofClaimed),
    refused: fall(ofClaimed, ofAdmitted),
    pricedOut: fall(ofAdmitted, ofBook),
    matching: fall(ofBook, surplus),
  };
}
