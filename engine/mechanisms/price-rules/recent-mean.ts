import { z } from 'zod';
import { forkable, portableMath, type PriceInput, type Step } from '../../../sdk/index.js';

/** A whole power, by squaring. The last digits of `**` differ between releases of Node; those of a product do not. */
function power(base: number, exponent: number): number {
  let product = 1;
  for (let left = exponent, square = base; left > 0; left = Math.floor(left / 2), square *= square) {
    if (left % 2 === 1) product *= square;
  }
  return product;
}

export const decayParam = (share: number): z.ZodDefault<z.ZodNumber> =>
  z
    .number()
    .min(0)
    .max(1)
    .default(share)
    .meta({
      description: "What is left of an order's weight after a period.",
      tune: { min: 0.01, max: 0.99 },
    });

/**
 * The geometric mean of the positive values in history, each weighted by `decay` to the power of its age.
 *
 * @param counted - What a value counts as, given the last price at the time when it enters history.
 */
export function recentMean(
  decay: number,
  counted: (value: number, lastPrice: number) => number,
): Step<PriceInput, number | undefined> {
  return forkable(
    // Ages count from the newest arrival, not from now: the mean is the same, and the weights cannot underflow.
    // Logarithms are taken against the first value, so that a market of equal values keeps exactly that price.
    { newest: 0, weight: 0, meanLog: 0, unit: 0, logUnit: 0 },
    (mean) => ({ ...mean }),
    (mean, { period, left, lastPrice }) => {
      let changed = false;
      for (const { value: claimed, arrival } of left) {
        const value = counted(claimed, lastPrice);
        if (value === 0) continue;
        if (mean.unit === 0) {
          mean.unit = value;
          mean.logUnit = portableMath.log(value);
        }
        if (arrival > mean.newest) {
          mean.weight *= power(decay, arrival - mean.newest);
          mean.newest = arrival;
        }
        const weight = power(decay, mean.newest - arrival);
        mean.weight += weight;
        mean.meanLog += (weight / mean.weight) * (portableMath.log(value) - mean.logUnit - mean.meanLog);
        changed = true;
      }
      const vanished = decay === 0 && mean.newest < period;
      if (!changed || vanished) return undefined;
      const root = portableMath.exp(mean.meanLog / 2);
      return mean.unit * root * root;
    },
  );
}
