import jstat from 'jstat';
import { portableMath } from '../../sdk/index.js';

/** The chance of a false finding that every interval and test allows. */
export const ALPHA = 0.05;

/** A mean with its confidence interval. A field is `null` if there are too few observations for it. */
export interface Estimate {
  /** The mean over trials. */
  readonly mean: number | null;
  /** The interval's lower end. */
  readonly low: number | null;
  /** The interval's upper end. */
  readonly high: number | null;
}

/** The smallest positive number that passes a test. jstat's own inverse functions lose digits far out in the tails. */
function smallestPassing(passes: (number: number) => boolean): number {
  // jstat calls Math's exp and log, whose last digits differ from browser to browser.
  const own = Object.getOwnPropertyDescriptors(Math);
  Object.assign(Math, portableMath);
  try {
    let low = 0;
    let high = 2;
    while (!passes(high)) high *= 2;
    while (high - low > 1e-12 * high) {
      if (passes((low + high) / 2)) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    return high;
  } finally {
    Object.defineProperties(Math, { exp: own.exp, log: own.log });
  }
}

const criticalValues = new Map<string, number>();

/** The t beyond which both tails together hold `alpha`. */
export function criticalT(alpha: number, freedom: number): number {
  const key = `${alpha} ${freedom}`;
  const t = criticalValues.get(key) ?? smallestPassing((at) => 2 * jstat.studentt.cdf(-at, freedom) <= alpha);
  criticalValues.set(key, t);
  return t;
}

/** The share of successes in some draws, with Clopper and Pearson's exact 95% interval. */
export function proportion(successes: number, draws: number): Estimate {
  const failures = draws - successes;
  const quantile = (chance: number, alpha: number, beta: number): number =>
    smallestPassing((share) => share >= 1 || jstat.beta.cdf(share, alpha, beta) >= chance);
  return {
    mean: successes / draws,
    low: successes === 0 ? 0 : quantile(ALPHA / 2, successes, failures + 1),
    high: failures === 0 ? 1 : quantile(1 - ALPHA / 2, successes + 1, failures),
  };
}

/** A running mean and variance (Welford's method), in constant memory. */
export class Sample {
  count = 0;
  private runningMean = 0;
  private squares = 0;

  /** A `null`, such as a share of an optimum of 0, is left out. */
  add(observation: number | null): void {
    if (observation === null) return;
    const deviation = observation - this.runningMean;
    this.runningMean += deviation / ++this.count;
    this.squares += deviation * (observation - this.runningMean);
  }

  get mean(): number | null {
    return this.count > 0 ? this.runningMean : null;
  }

  /** The standard error of the mean. */
  get stderr(): number | null {
    return this.count > 1 ? Math.sqrt(this.squares / (this.count - 1) / this.count) : null;
  }

  /** Student's 95% interval, widened (Bonferroni) so that this many of them all hold together. */
  estimate(comparisons = 1): Estimate {
    const { mean, stderr } = this;
    if (mean === null || stderr === null) return { mean, low: null, high: null };
    const margin = criticalT(ALPHA / comparisons, this.count - 1) * stderr;
    return { mean, low: mean - margin, high: mean + margin };
  }
}

/** The ratio of two totals over independent trials, with its interval by the delta method, in constant memory. */
export class RatioSample {
  private readonly tops = new Sample();
  private readonly bottoms = new Sample();
  private readonly sums = new Sample();

  add(top: number, bottom: number): void {
    this.tops.add(top);
    this.bottoms.add(bottom);
    this.sums.add(top + bottom);
  }

  /** Every field is `null` unless the total below the line is positive. */
  estimate(): Estimate {
    const { tops, bottoms, sums } = this;
    if (!(bottoms.mean! > 0)) return { mean: null, low: null, high: null };
    const mean = tops.mean! / bottoms.mean!;
    if (tops.count < 2) return { mean, low: null, high: null };
    const [ofTop, ofBottom, ofSum] = [tops, bottoms, sums].map(({ stderr }) => stderr! * stderr!);
    const variance = ofTop - mean * (ofSum - ofTop - ofBottom) + mean * mean * ofBottom;
    const margin = (criticalT(ALPHA, tops.count - 1) * Math.sqrt(Math.max(0, variance))) / bottoms.mean!;
    return { mean, low: mean - margin, high: mean + margin };
  }
}
