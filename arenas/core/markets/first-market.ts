import { clockReaders, trialSeed } from '../../../engine/internal.js';
import { ignoredFields } from './field-notices.js';
import type { TrialKind } from '../trials/trial.js';
import { marketOf, scenarioPopulation, type GivenMarketConfig, type ScenarioChanges } from './source.js';

export interface FirstMarket {
  readonly config: GivenMarketConfig;
  readonly readsClock: boolean;
  /** The traders' fields that no market reads. The journal of an earlier release lacks it. */
  readonly ignored?: readonly string[];
}

/** Describes a scenario's first market. Like any of a user's code, the scenario runs only where trials do. */
export const firstMarketTrial: TrialKind<{ changes: ScenarioChanges; seed: number }, FirstMarket> = {
  id: 'common/markets/first-market',
  run({ changes, seed }, _index, { scenario }) {
    let ignored: string[] = [];
    const population = scenarioPopulation(scenario!, changes, trialSeed(seed, 0), (traders) => {
      ignored = ignoredFields(traders);
    });
    const { patience, prior } = population;
    const { config } = marketOf({ traders: population.traders(), patience, prior });
    return { config: config as GivenMarketConfig, readsClock: clockReaders.has(scenario!.plugin), ignored };
  },
};
