import { portableMath } from '../../sdk/index.js';
import { exponentOf, powerOfTen } from '../core/decimal.js';

/** Where to look for a parameter's best value. */
export interface SearchRange {
  /** The lowest value to try. */
  readonly min: number;
  /** The highest value to try. */
  readonly max: number;
  /** Whether samples are evenly spaced in the value or in its logarithm. */
  readonly scale: 'linear' | 'log';
  /** Whether only whole numbers are tried. */
  readonly integer: boolean;
}

export const ROUNDS = 3;
/** Real values are rounded to about this share of the range, so that they can be typed. */
const RESOLUTION = 1e-3;

const indexOfMost = (numbers: readonly number[]): number => numbers.indexOf(Math.max(...numbers));

/** Averages each score with its immediate neighbours. */
export function smooth(scores: readonly number[]): number[] {
  return scores.map((_, at) => {
    const near = scores.slice(Math.max(0, at - 1), at + 2);
    return near.reduce((sum, score) => sum + score, 0) / near.length;
  });
}

/**
 * The search of the paper's section 6.2: sample a range evenly, smooth, and narrow it about the smoothed
 * maximum. The caller scores the values, which lets many searches share each market.
 */
export class Search {
  private readonly scores = new Map<number, number>();
  /** This round's values, in ascending order. */
  values: readonly number[];

  constructor(
    private readonly range: SearchRange,
    private readonly samples: number,
  ) {
    this.values = this.sample(range.min, range.max);
  }

  /** This round's values that no earlier round has scored. */
  get unscored(): number[] {
    return this.values.filter((value) => !this.scores.has(value));
  }

  /** The value with the highest score in any round. Among equals, the one that was tried first. */
  get best(): number {
    return [...this.scores.keys()][indexOfMost([...this.scores.values()])];
  }

  /** Takes the scores of `unscored`, moves on to the next round, and returns this round's smoothed scores. */
  advance(newScores: readonly number[]): number[] {
    this.unscored.forEach((value, at) => this.scores.set(value, newScores[at]));
    const { values } = this;
    const scores = values.map((value) => this.scores.get(value) as number);
    const smoothed = smooth(scores);
    // Smoothing shifts a lopsided peak by a step, so the centre is the best of the samples that were averaged.
    const first = Math.max(0, indexOfMost(smoothed) - 1);
    const centre = first + indexOfMost(scores.slice(first, first + 3));
    this.values = this.sample(values[centre - 1] ?? values[centre], values[centre + 1] ?? values[centre]);
    return smoothed;
  }

  private sample(low: number, high: number): number[] {
    const isLog = this.range.scale === 'log';
    const position = (value: number): number => (isLog ? portableMath.log(value) : value);
    const step = (position(high) - position(low)) / (this.samples - 1);
    const known = [...this.scores.keys()];
    const inner = Array.from({ length: this.samples - 2 }, (_, at) => {
      const place = position(low) + (at + 1) * step;
      // A value that differs from a scored one only by rounding is not worth its markets.
      const scored = known.find((value) => Math.abs(position(value) - place) < step / 10);
      return scored ?? this.round(isLog ? portableMath.exp(place) : place);
    });
    return [...new Set([low, ...inner.filter((value) => low < value && value < high), high])];
  }

  private round(value: number): number {
    const { min, max, scale, integer } = this.range;
    if (integer) return Math.round(value) + 0;
    const width = scale === 'log' ? value * (portableMath.log(max) - portableMath.log(min)) : max - min;
    // Not `10 **`, whose last digit differs between releases of Node.
    const unit = powerOfTen(exponentOf(RESOLUTION * width));
    return Number((Math.round(value / unit) * unit).toPrecision(15));
  }
}
