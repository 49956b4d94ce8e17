import { PluginError, type Configured } from '../../../engine/index.js';
import { byArrival } from '../../../engine/internal.js';
import type { Fill, Mechanism } from '../../../sdk/index.js';
import type { TrialKind } from '../../core/trials/trial.js';
import { liesIn, priceScale } from '../../core/lies/gain.js';
import { asClaimed } from '../../core/lies/lie.js';
import { liarsOf, lieOf } from '../coalition.js';
import { searchedMarket, type AuditSource } from '../markets.js';
import type { AuditExample, AuditFinding, Manipulation } from '../result.js';
import {
  explainedPlay,
  isPlayable,
  lyingFills,
  playBothWays,
  senderOf,
  type Counterexample,
} from './counterexample.js';
import { shrink } from './shrink.js';
import { storyOf } from './story.js';

interface ExampleSetup {
  readonly source: AuditSource;
  readonly seed: number;
  readonly findings: readonly AuditFinding[];
}

/** Shrinking must not leave a gain below this share of the amounts involved, unless it began so. */
const VISIBLE = 1e-3;

/** Whether `run` on the lying file, where the claims stand as true types, gives the lie's fills. */
function replaysFromFile(
  mechanism: Configured<Mechanism>,
  example: Counterexample,
  fills: readonly Fill[],
): boolean {
  const file = { ...example, traders: asClaimed(example.traders, example.lie), lie: [] };
  return JSON.stringify(lyingFills(mechanism, file)) === JSON.stringify(fills);
}

const relativeGain = (manipulation: Manipulation): number =>
  manipulation.gain /
  Math.max(
    ...liarsOf(manipulation).map(({ trader, truthful, lying }) =>
      Math.max(trader.value, priceScale(truthful, lying)),
    ),
  );

const addsNoLie = (example: Counterexample, found: Manipulation): boolean =>
  liarsOf(found).every(({ lies }, slot) =>
    liesIn(senderOf(example, slot), example.lie[slot].claim).every((lie) => lies.includes(lie)),
  );

function exampleOf(
  mechanism: Configured<Mechanism>,
  start: Counterexample,
  found: AuditFinding,
): AuditExample {
  const mustReplay = replaysFromFile(mechanism, start, lyingFills(mechanism, start));
  const least = Math.min(VISIBLE, relativeGain(found) / 2);
  const shrunk = shrink(start, found, (example) => {
    if (!isPlayable(example) || !addsNoLie(example, found)) return false;
    try {
      const played = playBothWays(mechanism, example);
      if (!(relativeGain(played.manipulation) >= least) || !played.needsAll()) return false;
      return !mustReplay || replaysFromFile(mechanism, example, played.lyingPlay.fills);
    } catch (error) {
      // If the mechanism breaks in a shrunk market, reject that change and keep the finding.
      if (error instanceof PluginError) return false;
      throw error;
    }
  });

  const example = { ...shrunk, traders: shrunk.traders.toSorted(byArrival) };
  const { traders, seed, patience, prior } = example;
  const played = playBothWays(mechanism, example);
  const truthfulPlay = { ...played.truthfulPlay, ...explainedPlay(mechanism, example, []) };
  const lyingPlay = { ...played.lyingPlay, ...explainedPlay(mechanism, example, example.lie) };
  const playedExample = { ...played.manipulation, traders, seed, patience, prior, truthfulPlay, lyingPlay };
  return {
    story: storyOf(playedExample),
    ...playedExample,
    replayable: replaysFromFile(mechanism, example, lyingPlay.fills),
    found,
  };
}

/** Shrinks one finding, and plays the result both ways through the real engine. */
export const exampleTrial: TrialKind<ExampleSetup, AuditExample> = {
  id: 'audit/examples/example-trial',
  run({ source, seed: commandSeed, findings }, index, { mechanisms: [mechanism], scenario }) {
    const found = findings[index];
    const { population, seed } = searchedMarket(source, commandSeed, found.market, scenario);
    const { patience, prior } = population;
    return exampleOf(
      mechanism,
      { traders: population.traders(), lie: lieOf(found), patience, prior, seed },
      found,
    );
  },
};
