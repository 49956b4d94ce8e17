import { amount } from '../../core/format.js';
import { isNumber } from './scale.js';

/** A value is left out of view if its distance from the rest is this many times their spread. */
const OUTLYING = 10;
/** A band is cut at this many times the values' spread or the usual band's reach. */
const WIDEST = 3;

/** A figure to be drawn, with the ends of its interval. */
interface Mark {
  readonly value: number;
  readonly low?: number | null;
  readonly high?: number | null;
}

const reachOf = ({ value, low, high }: Mark): number =>
  Math.max(isNumber(low) ? value - low : 0, isNumber(high) ? high - value : 0);

/** The lower median of the bands' reaches, so that of two bands the narrow one counts. */
function usualReach(marks: readonly Mark[]): number {
  const reaches = marks.map(reachOf).filter((reach) => reach > 0);
  return reaches.sort((a, b) => a - b)[(reaches.length - 1) >> 1] ?? 0;
}

/** The marks without those few, a fifth at most, that lie far from all the rest. */
function withoutOutliers(marks: readonly Mark[]): Mark[] {
  const sorted = marks.toSorted((a, b) => a.value - b.value);
  const last = sorted.length - 1;
  const reach = usualReach(sorted);
  for (let cut = last < 2 ? 0 : Math.min(20, Math.ceil(sorted.length / 5)); cut > 0; cut--) {
    for (let below = 0; below <= cut; below++) {
      const [from, to] = [below, last - cut + below];
      const far = OUTLYING * (sorted[to].value - sorted[from].value + 2 * reach);
      const gaps = [
        from > 0 && sorted[from].value - sorted[from - 1].value,
        to < last && sorted[to + 1].value - sorted[to].value,
      ];
      if (far > 0 && gaps.every((gap) => gap === false || gap > far)) return sorted.slice(from, to + 1);
    }
  }
  return sorted;
}

/** What an axis must hold so that neither an outlier nor one wide band flattens the rest. */
export function inView(marks: readonly Mark[]): { values: number[]; bounds: number[] } {
  const kept = withoutOutliers(marks);
  const [least, most] = [kept[0].value, kept[kept.length - 1].value];
  const margin = WIDEST * Math.max(most - least, usualReach(kept));
  const ends = kept.flatMap(({ low, high }) => [low, high]).filter(isNumber);
  // A cut band still gets some room, or it would look like none.
  const bounds = ends.map((end) =>
    end < least - margin ? least - margin / WIDEST : end > most + margin ? most + margin / WIDEST : end,
  );
  return { values: kept.map(({ value }) => value), bounds };
}

/** Formats a number that is out of view. */
export const roughly = (number: number): string => amount(Number(number.toPrecision(3)));

/** Which way a number lies beyond an axis: −1, 1, or 0 if it is in view. */
export const beyond = (number: number, [low, high]: readonly [number, number]): number =>
  number < low ? -1 : Number(number > high);
