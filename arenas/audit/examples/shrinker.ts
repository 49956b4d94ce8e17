import type { Counterexample } from './counterexample.js';

/** The traders and periods that shrinking one finding may play. It is a few seconds' worth. */
const BUDGET = 400_000;
/** Setting a market up costs about as much as this many traders. */
const SETUP = 30;

/** Holds the simplest counterexample so far that shows a gain. */
export class Shrinker {
  /** How many changes have been kept. */
  kept = 0;
  private budget: number;

  constructor(
    public best: Counterexample,
    private readonly showsGain: (example: Counterexample) => boolean,
  ) {
    this.budget = BUDGET + 4 * costOf(best);
  }

  get exhausted(): boolean {
    return this.budget <= 0;
  }

  /** Keeps the change if the gain survives it. */
  attempt(change: Partial<Counterexample>): boolean {
    if (this.exhausted) return false;
    const example = { ...this.best, ...change };
    this.budget -= costOf(example);
    if (!this.showsGain(example)) return false;
    this.best = example;
    this.kept++;
    return true;
  }
}

function costOf({ traders, patience }: Counterexample): number {
  // With long stays, each trader meets many others.
  return SETUP + traders.length * (1 + (Math.min(patience, traders.length) >> 6)) + patience;
}
