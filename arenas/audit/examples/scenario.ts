import type { Configured } from '../../../engine/configure.js';
import { populationOf } from '../../../engine/traders/from-list.js';
import type { Fill, Mechanism, Prior, Trader } from '../../../sdk/index.js';
import type { Claim, ExamplePlay } from '../result.js';
import { endingOf, replayWhole } from '../whole-replay.js';

/** A market and one lie in it: all that a shrinker may change. */
export interface Scenario {
  readonly traders: readonly Trader[];
  /** The id of the trader who lies. */
  readonly liar: string;
  readonly claim: Claim;
  readonly patience: number;
  readonly prior: Prior;
  readonly seed: number;
}

export const liarOf = ({ traders, liar }: Scenario): Trader =>
  traders.find(({ id }) => id === liar) as Trader;

export function withClaim(traders: readonly Trader[], id: string, claim: Partial<Claim>): Trader[] {
  return traders.map((trader) => (trader.id === id ? { ...trader, ...claim } : trader));
}

/** Whether every stay, the claimed one included, is one that the engine takes. */
export function isPlayable(scenario: Scenario): boolean {
  const { traders, claim, patience } = scenario;
  const { arrival, departure } = liarOf(scenario);
  const fits = (stay: Claim): boolean =>
    stay.arrival >= 1 && stay.arrival <= stay.departure && stay.departure - stay.arrival <= patience;
  return traders.every(fits) && fits(claim) && arrival <= claim.arrival && claim.arrival <= departure;
}

/** Plays a scenario through the real engine. The endings are in the order of its traders. */
export function playScenario(
  mechanism: Configured<Mechanism>,
  scenario: Scenario,
  lying: boolean,
): ExamplePlay {
  const { traders, liar, claim, seed } = scenario;
  const population = populationOf(traders, scenario);
  const indexOf = (id: string): number => population.indexOf(id) as number;
  const fills: Fill[] = [];
  const lie = lying ? { trader: indexOf(liar), claim } : undefined;
  const ledger = replayWhole({ mechanism, population, seed }, lie, (fill) => fills.push(fill));
  return { fills, endings: traders.map(({ id }) => endingOf(ledger, indexOf(id))) };
}
