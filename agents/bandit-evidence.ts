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
const LEAST_FREEDOM = 10;

/** What one report gains over the truth, pooled over groups of like traders who tried both. */
export class Evidence {
  private weight = 0;
  private weightedGain = 0;
  private squares = 0;
  private freedom = 0;

  add(tried: Rewards, truthful: Rewards): void {
    if (tried.count === 0 || truthful.count === 0) return;
    const weight = 1 / (1 / tried.count + 1 / truthful.count);
    this.weight += weight;
    this.weightedGain += weight * (tried.mean - truthful.mean);
    this.squares += tried.squares + truthful.squares;
    this.freedom += tried.count + truthful.count - 2;
  }

  get gain(): number {
    return this.weight > 0 ? this.weightedGain / this.weight : 0;
  }

  /** The standard error of the gain. It is infinite while too little is known. */
  get error(): number {
    return this.freedom < LEAST_FREEDOM ? Infinity : Math.sqrt(this.squares / this.freedom / this.weight);
  }
}

/** The indices of the reports with the highest upper confidence bounds, ties in the order given. */
export function mostPromising(
  evidence: readonly Evidence[],
  order: readonly number[],
  count: number,
): number[] {
  const hope = evidence.map(({ gain, error }) => gain + 2 * error);
  return order.toSorted((a, b) => Number(hope[a] < hope[b]) - Number(hope[a] > hope[b])).slice(0, count);
}

/** The index of the report whose lead over a rival is surest, if any leads by `caution` standard errors. */
export function provenBest(
  evidence: readonly Evidence[],
  rival: Pick<Evidence, 'gain' | 'error'>,
  caution: number,
): number | undefined {
  const leads = evidence.map(
    ({ gain, error }) => gain - rival.gain - caution * Math.hypot(error, rival.error),
  );
  const surest = Math.max(...leads);
  return surest > 0 ? leads.indexOf(surest) : undefined;
}
