import { PluginError, type Configured } from '../../engine/index.js';
import { clockReaders, createPopulation, trialSeed, type Population } from '../../engine/internal.js';
import type { Scenario } from '../../sdk/index.js';
import { ignoredFields } from '../core/markets/field-notices.js';
import { Violation, failureOf, verdictOf, type Check, type CheckHeading } from './testing/property.js';

/** A scenario's markets may be large, so it gets fewer than a plugin that is checked in small ones. */
const TRIALS_PER_MARKET = 10;

/** @param test - Throws a Violation or a PluginError, or returns how many things it examined in the market of a seed. */
function forSeeds(heading: CheckHeading, test: (seed: number) => number): Check {
  return {
    ...heading,
    // eslint-disable-next-line require-yield
    *run(effort) {
      let [trials, examined] = [0, 0];
      while (trials < effort.trials / TRIALS_PER_MARKET) {
        const seed = trialSeed(effort.seed, trials++);
        try {
          examined += test(seed);
        } catch (error) {
          if (!(error instanceof Violation || error instanceof PluginError)) throw error;
          const found = failureOf(error, null);
          const failure = {
            ...found,
            problem: `${found.problem.replace(/\.$/, '')}. To see it, run with --seed ${seed}.`,
          };
          return verdictOf(
            heading,
            { status: 'failed', trials, examined, failure },
            error instanceof PluginError,
          );
        }
      }
      return verdictOf(heading, { status: 'passed', trials, examined, failure: null });
    },
  };
}

const asText = (population: Population): string =>
  JSON.stringify([population.traders(), population.patience, population.prior]);

export function scenarioChecks(scenario: Configured<Scenario>): Check[] {
  const ignored = new Set<string>();
  const market = (seed: number): Population =>
    createPopulation(scenario, seed, {}, (traders) => {
      for (const field of ignoredFields(traders)) ignored.add(field);
    });
  return [
    forSeeds(
      { name: 'valid-traders', claim: 'every trader can take part', unit: 'trader', basic: true, ignored },
      (seed) => market(seed).size,
    ),
    forSeeds({ name: 'repeatable', claim: 'a seed always gives the same market', unit: 'market' }, (seed) => {
      if (asText(market(seed)) === asText(market(seed)) && !clockReaders.has(scenario.plugin)) return 1;
      throw new Violation(
        'Its traders depend on more than the seed. Keep counters inside create, draw from its random, and do not read the clock',
      );
    }),
  ];
}
