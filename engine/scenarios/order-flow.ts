import { z } from 'zod';
import { defineScenario, portableMath } from '../../sdk/index.js';
import { generatePopulation, generatorSchema, generatorSettings } from '../traders/generator.js';

/** The mean distance of a value from the market's mean value, in its logarithm. */
const DISTANCE = { crossing: 0.02, buyer: 0.03, seller: 0.01 };

const { size, interarrival, volatility, patience } = generatorSchema.shape;

/** Imitates an exchange. Arrivals, stays and the drifting mean are those of the paper's market. */
export const orderFlow = defineScenario({
  name: 'order-flow',
  description: 'Like an exchange: many orders rest on their own side of the price, and a few cross it.',
  params: z.object({
    size,
    interarrival: interarrival.unwrap().default(0.025).describe(interarrival.description!),
    volatility: volatility.unwrap().default(0.0003).describe(volatility.description!),
    patience: patience.unwrap().default(2).describe(patience.description!),
    crossing: z
      .number()
      .min(0)
      .max(1)
      .default(0.03)
      .describe('The share of the traders whose value is beyond the mean.'),
  }),
  create({ params: { crossing, ...market }, random, seed }) {
    const atMean = generatePopulation(generatorSettings({ ...market, spread: 0 }), seed);
    const { typical } = atMean.prior;
    let [min, max] = atMean.size > 0 ? [Infinity, 0] : [typical, typical];
    const traders = atMean.traders().map((trader) => {
      const crosses = random() < crossing;
      const distance = -DISTANCE[crosses ? 'crossing' : trader.side] * portableMath.log(1 - random());
      const value =
        trader.value * portableMath.exp(crosses === (trader.side === 'buyer') ? distance : -distance);
      [min, max] = [Math.min(min, value), Math.max(max, value)];
      return { ...trader, value };
    });
    return { traders, patience: market.patience, prior: { typical, min, max } };
  },
});
