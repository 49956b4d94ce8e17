import { isDeepStrictEqual } from 'node:util';
import type { Configured } from '../../../engine/configure.js';
import { PluginError } from '../../../engine/errors.js';
import { byArrival } from '../../../engine/traders/from-list.js';
import type { Mechanism } from '../../../sdk/index.js';
import type { TrialKind } from '../../trials/trial.js';
import { gainOver, liesIn, stakes } from '../gain.js';
import { marketsAt, type AuditSource } from '../markets.js';
import type { AuditExample, AuditFinding, ExamplePlay, Manipulation } from '../result.js';
import { isPlayable, liarOf, playScenario, withClaim, type Scenario } from './scenario.js';
import { shrink } from './shrink.js';
import { storyOf } from './story.js';

export interface ExampleSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly findings: readonly AuditFinding[];
}

/** Shrinking must not leave a gain below this share of the amounts involved, unless it began so. */
const VISIBLE = 1e-3;

interface Played {
  readonly manipulation: Manipulation;
  readonly truthfulPlay: ExamplePlay;
  readonly lyingPlay: ExamplePlay;
}

function playBothWays(mechanism: Configured<Mechanism>, scenario: Scenario): Played {
  const { claim } = scenario;
  const trader = liarOf(scenario);
  const plays = [false, true].map((lying) => playScenario(mechanism, scenario, lying));
  const [truthful, lying] = plays.map(({ endings }) => endings[scenario.traders.indexOf(trader)]);
  const gain = gainOver(truthful, lying, Math.max(trader.value, claim.value));
  const manipulation = { trader, claim, lies: liesIn(trader, claim), gain, truthful, lying };
  return { manipulation, truthfulPlay: plays[0], lyingPlay: plays[1] };
}

/** Whether `run` on the lying file, where the claim stands as a true type, gives the lie's fills. */
function replaysFromFile(mechanism: Configured<Mechanism>, scenario: Scenario, lying: ExamplePlay): boolean {
  const traders = withClaim(scenario.traders, scenario.liar, scenario.claim);
  return isDeepStrictEqual(playScenario(mechanism, { ...scenario, traders }, false).fills, lying.fills);
}

const relativeGain = ({ gain, trader, truthful, lying }: Manipulation): number =>
  gain / stakes(trader.value, truthful, lying);

function exampleOf(mechanism: Configured<Mechanism>, start: Scenario, found: AuditFinding): AuditExample {
  const mustReplay = replaysFromFile(mechanism, start, playScenario(mechanism, start, true));
  const least = Math.min(VISIBLE, relativeGain(found) / 2);
  const shrunk = shrink(start, found, (scenario) => {
    if (!isPlayable(scenario)) return false;
    if (!liesIn(liarOf(scenario), scenario.claim).every((lie) => found.lies.includes(lie))) return false;
    try {
      const { manipulation, lyingPlay } = playBothWays(mechanism, scenario);
      if (!(relativeGain(manipulation) >= least)) return false;
      return !mustReplay || replaysFromFile(mechanism, scenario, lyingPlay);
    } catch (error) {
      // A mechanism that breaks in a market of the shrinker's making must not cost the user the finding.
      if (error instanceof PluginError) return false;
      throw error;
    }
  });

  const scenario = { ...shrunk, traders: shrunk.traders.toSorted(byArrival) };
  const { traders, seed, patience, prior } = scenario;
  const { manipulation, truthfulPlay, lyingPlay } = playBothWays(mechanism, scenario);
  return {
    story: storyOf(manipulation),
    ...manipulation,
    traders,
    seed,
    patience,
    prior,
    truthfulPlay,
    lyingPlay,
    replayable: replaysFromFile(mechanism, scenario, lyingPlay),
    found,
  };
}

/** Shrinks one finding, and plays the result both ways through the real engine. */
export const trialKind: TrialKind<ExampleSetup, AuditExample> = {
  module: import.meta.url,
  run({ source, seed: commandSeed, findings }, index, { mechanisms: [mechanism] }) {
    const found = findings[index];
    const { scored, seed } = marketsAt(source, commandSeed, found.market);
    const { patience, prior } = scored;
    const start = {
      traders: scored.traders(),
      liar: found.trader.id,
      claim: found.claim,
      patience,
      prior,
      seed,
    };
    return exampleOf(mechanism, start, found);
  },
};
