import { defineScenario } from '../../sdk/index.js';
import { generatePopulation, generatorSchema, generatorSettings } from '../traders/generator.js';

/** The default market. Commands reach the generator directly, which gives the same traders without an object for each. */
export const paper = defineScenario({
  name: 'paper',
  description:
    "The paper's market (its section 6.1): Poisson arrivals, and values around a mean that drifts.",
  params: generatorSchema,
  create({ params, seed }) {
    const population = generatePopulation(generatorSettings(params), seed);
    return { traders: population.traders(), patience: population.patience, prior: population.prior };
  },
});
