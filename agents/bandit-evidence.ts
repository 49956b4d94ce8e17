/** A running mean, with the sum of squared deviations from it (Welford's method). */
export class Rewards {
  count = 0;
  mean = 0;
  squares = 0;

  add(reward: number): void {
    const deviation = reward - this.mean;
    this.mean += deviation / ++this.count;
    this.squares += deviation * (reward - this.mean);
  }
}

/** With fewer degrees of freedom, the estimate of the noise is itself too noisy to act on. */
const MIN_DEGREES_OF_FREEDOM = 10;

/** What one report gains over the truth, pooled over groups of similar traders who tried both. */
export class Evidence {
  private weight = 0;
  private weightedGain = 0;
  private squares = 0;
  private freedom = 0;

  add(tried: Rewards, truthful: Rewards): void {
    if (tried.count === 0 || truthful.count === 0) return;
    const weight = 1 / (1 / tried.count + 1 / truthful.count);
    const gain = tried.mean - truthful.mean;
    this.weight += weight;
    this.weightedGain += weight * gain;
    // The noise is computed as if the report made no difference. Otherwise a few lucky trades would look like proof.
    this.squares += tried.squares + truthful.squares + weight * (gain * gain);
    this.freedom += tried.count + truthful.count - 1;
  }

  get gain(): number {
    return this.weight > 0 ? this.weightedGain / this.weight : 0;
  }

  /** The standard error of the gain. It is infinite while too little is known. */
  get error(): number {
    return this.freedom < MIN_DEGREES_OF_FREEDOM
      ? Infinity
      : Math.sqrt(this.squares / this.freedom / this.weight);
  }
}
