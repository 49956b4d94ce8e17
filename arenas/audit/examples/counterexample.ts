import type { Configured, Explanation, PlottedFigure } from '../../../engine/index.js';
import { populationOf, rulesOf } from '../../../engine/internal.js';
import type { Fill, Mechanism, Prior, Trader } from '../../../sdk/index.js';
import { Coalition } from '../coalition.js';
import { earliestShill, type Lie, type Claim, type Ending } from '../../core/lies/lie.js';
import { playLie } from '../../core/lies/whole-replay.js';
import type { ExamplePlay, Manipulation } from '../result.js';

/** A market and one lie in it: all that a shrinker may change. */
export interface Counterexample {
  readonly traders: readonly Trader[];
  readonly lie: Lie;
  readonly patience: number;
  readonly prior: Prior;
  readonly seed: number;
}

/** A counterexample, played with the truth and with the lie. */
interface BothWays {
  readonly manipulation: Manipulation;
  readonly truthfulPlay: ExamplePlay;
  readonly lyingPlay: ExamplePlay;
  /** See {@link Coalition.needsAll}. */
  needsAll(): boolean;
}

/** The true type of whoever sends one order of the lie. */
export function senderOf({ traders, lie }: Counterexample, slot: number): Trader {
  const sender = lie[lie[slot].shill ? 0 : slot].id;
  return traders.find(({ id }) => id === sender) as Trader;
}

export const isLiar = ({ lie }: Counterexample, id: string): boolean =>
  lie.some((report) => report.id === id);

export const withClaims = (lie: Lie, change: (claim: Claim) => Claim): Lie =>
  lie.map((report) => ({ ...report, claim: change(report.claim) }));

/** Whether every stay, the claimed ones included, is one that the engine takes and the model allows. */
export function isPlayable(example: Counterexample): boolean {
  const { traders, lie, patience } = example;
  const fits = (stay: Claim): boolean =>
    stay.arrival >= 1 && stay.arrival <= stay.departure && stay.departure - stay.arrival <= patience;
  return (
    traders.every(fits) &&
    lie.every(({ claim, shill }, slot) => {
      const sender = senderOf(example, slot);
      const earliest = shill ? earliestShill(sender, patience) : sender.arrival;
      return fits(claim) && earliest <= claim.arrival && claim.arrival <= sender.departure;
    })
  );
}

export function lyingFills(mechanism: Configured<Mechanism>, example: Counterexample): Fill[] {
  const fills: Fill[] = [];
  const population = populationOf(example.traders, example);
  playLie({ mechanism, population, seed: example.seed }, example.lie, { onFill: (fill) => fills.push(fill) });
  return fills;
}

/** Plays a counterexample once more, for the mechanism's reasons and figures. */
export function explainedPlay(
  mechanism: Configured<Mechanism>,
  example: Counterexample,
  lie: Lie,
): Pick<ExamplePlay, 'explanations' | 'figures'> {
  const explanations: (Explanation & { trader: string })[] = [];
  const figures: PlottedFigure[] = [];
  playLie({ mechanism, population: populationOf(example.traders, example), seed: example.seed }, lie, {
    explain: () => true,
    skipBooks: true,
    onFigure: (figure) => figures.push(figure),
    onEvent(event) {
      if (event.type !== 'outcome' || event.reason === undefined) return;
      const { trader, reason, needed, reasons = [] } = event;
      explanations.push({ trader, reason, ...(needed !== undefined && { needed }), reasons });
    },
  });
  return { explanations, figures };
}

/** Plays a counterexample through the real engine. */
export function playBothWays(mechanism: Configured<Mechanism>, example: Counterexample): BothWays {
  const { traders, lie, seed } = example;
  const population = populationOf(traders, example);
  const play = (told: Lie): { whole: ExamplePlay; liars: Ending[] } => {
    const fills: Fill[] = [];
    const endingOf = playLie({ mechanism, population, seed }, told, { onFill: (fill) => fills.push(fill) });
    const endings = traders.map(({ id }) => endingOf(id));
    return { whole: { fills, endings }, liars: told.map(({ id }) => endingOf(id)) };
  };
  const [truthful, lying] = [[], lie].map(play);
  const members = lie.flatMap(({ id }) => {
    const at = traders.findIndex((trader) => trader.id === id);
    return at < 0 ? [] : { trader: traders[at], truthful: truthful.whole.endings[at] };
  });
  const coalition = new Coalition(members, rulesOf(mechanism, population).settlement);
  return {
    manipulation: coalition.manipulation(lie, lying.liars),
    truthfulPlay: truthful.whole,
    lyingPlay: lying.whole,
    needsAll: () => coalition.needsAll(lie, lying.liars, (other) => play(other).liars),
  };
}
