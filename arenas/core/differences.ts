import { Sample, type Estimate } from './statistics.js';

/** One entrant's score minus another's, paired by trial. The intervals of all pairs hold together at 95%. */
export interface Difference extends Estimate {
  /** The entrant with the higher mean. */
  readonly agent: string;
  /** The other entrant. */
  readonly versus: string;
  /** True if the interval lies above zero. Otherwise the two are tied. */
  readonly significant: boolean;
}

/** Every two of `count` entrants, the lower index first. */
export function pairsOf(count: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let first = 0; first < count; first++) {
    for (let second = first + 1; second < count; second++) pairs.push([first, second]);
  }
  return pairs;
}

/** Two entrants' scores in the same trials. */
export class PairedScores {
  private readonly lead = new Sample();

  constructor(
    private readonly first: string,
    private readonly second: string,
  ) {}

  add(first: number | null, second: number | null): void {
    if (first !== null && second !== null) this.lead.add(first - second);
  }

  difference(comparisons: number): Difference {
    const { mean, low, high } = this.lead.estimate(comparisons);
    const negated = (number: number | null): number | null => (number === null ? null : 0 - number);
    const ordered =
      mean !== null && mean < 0
        ? { agent: this.second, versus: this.first, mean: -mean, low: negated(high), high: negated(low) }
        : { agent: this.first, versus: this.second, mean, low, high };
    return { ...ordered, significant: ordered.low !== null && ordered.low > 0 };
  }
}
