import type { AverageGain } from '../result.js';
import { isFew } from '../searches.js';

/** The built-in strategies that an audit tries, unless it is given others. */
export const MISREPORTERS = [
  'delay',
  'early-exit',
  'last-minute',
  'overbid',
  'overstay',
  'random-lie',
  'shade',
];

/** What a row of the average says, in the words of its table. */
export function verdictOf({ pays, low, high, traded, traders }: AverageGain): string {
  if (low === null || high === null) return 'cannot tell';
  if (low === 0 && high === 0) return 'told no lie';
  if (pays) return 'pays';
  if (high < 0) return 'loses';
  return isFew(traded, traders) ? 'not tested' : 'no clear effect';
}

/** The strategies that lied for too few traders who traded. */
export const untestedOf = (average: readonly AverageGain[]): AverageGain[] =>
  average.filter((row) => verdictOf(row) === 'not tested');
