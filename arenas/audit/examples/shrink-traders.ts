import { liarsOf } from '../coalition.js';
import type { Manipulation } from '../result.js';
import { isLiar } from './counterexample.js';
import type { Shrinker } from './shrinker.js';

/** A market of up to this many traders is small enough to try dropping them two at a time. */
const FEW = 24;

/** Cuts a long market down to the stretch around the lie, looking ever further back until the gain is there. */
export function keepNeighbours(shrinker: Shrinker, found: Manipulation): void {
  const { traders, patience, prior } = shrinker.best;
  const liars = liarsOf(found);
  const endings = liars.flatMap(({ truthful, lying }) => [lying, truthful]);
  const start = Math.min(
    ...liars.map(({ trader }) => trader.arrival),
    found.shill?.order.arrival ?? Infinity,
  );
  const end = Math.max(...endings.map(({ period }) => period), found.shill?.ending.period ?? 0);
  const earlier = traders.filter(({ arrival }) => arrival <= end);
  // The history that is cut off set the price, and a prior can stand in for it.
  const typicals = new Set([prior.typical, ...endings.map(({ price }) => price ?? prior.typical)]);
  for (let reach = patience + 1, tried = 0; tried < earlier.length; reach *= 2) {
    const kept = earlier.filter(({ departure }) => departure >= start - reach);
    if (kept.length === tried) continue;
    tried = kept.length;
    for (const typical of typicals)
      if (shrinker.attempt({ traders: kept, prior: { ...prior, typical } })) return;
  }
}

/** Drops runs of traders, halving their length down to one, and then pairs, to remove both sides of a trade. */
export function dropTraders(shrinker: Shrinker): void {
  const without = (drops: (index: number) => boolean): boolean => {
    const { traders } = shrinker.best;
    const kept = traders.filter(({ id }, index) => !drops(index) || isLiar(shrinker.best, id));
    return kept.length < traders.length && shrinker.attempt({ traders: kept });
  };
  const count = (): number => (shrinker.exhausted ? 0 : shrinker.best.traders.length);

  for (let length = count() >> 1; length >= 1; length >>= 1) {
    for (let from = 0; from < count();) {
      if (!without((index) => index >= from && index < from + length)) from += length;
    }
  }
  if (count() > FEW) return;
  for (let one = 0; one < count(); one++) {
    for (let other = one + 1; other < count(); other++) without((index) => index === one || index === other);
  }
}
