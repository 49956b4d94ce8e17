import type { Observable } from 'rxjs';
import { z } from 'zod';
import { defineAgent, type Market, type Order, type Random, type Side, type Trader } from '../sdk/index.js';
import { Evidence, mostPromising, provenBest, Rewards } from './bandit-evidence.js';
import { arriveLater } from './delay.js';
import { leaveEarlier } from './early-exit.js';
import { arriveLast } from './last-minute.js';
import { leaveLater } from './overstay.js';
import { report, type Lie } from './reporting.js';
import { askForMore } from './shade.js';

const MARGINS = [0.02, 0.08, 0.04, 0.01, 0.16, 0.32, -0.05];
const LIES: readonly Lie[] = [
  ...MARGINS.map(askForMore),
  arriveLater(1),
  arriveLast,
  leaveEarlier(1),
  leaveLater(1),
];
/** Stands for the truth among the indices of the lies. */
const TRUTH = LIES.length;
const PATIENCE_CLASSES = 7;
/** A trader is measured against this many of the agent's latest, for scale and for how good its value is. */
const NEIGHBOURS = 8;
const GRADES = 3;

const times = <Item>(length: number, make: () => Item): Item[] => Array.from({ length }, make);
const noEvidence = (): Evidence[] => times(LIES.length, () => new Evidence());

/** What has been learnt about one side: over all its traders, and for each patience class. */
interface Lessons {
  readonly overall: Evidence[];
  readonly byPatience: Evidence[][];
}

function patienceClass({ arrival, departure }: Trader, patience: number): number {
  return Math.floor((PATIENCE_CLASSES * (departure - arrival)) / (patience + 1));
}

/** For each patience class, the reports to try in one training market. The truth is the control. */
function planTrials({ overall, byPatience }: Lessons): number[][] {
  const shared = mostPromising(overall, [...LIES.keys()], 2);
  return byPatience.map((evidence) => [
    TRUTH,
    TRUTH,
    ...shared,
    ...mostPromising(evidence, [...LIES.keys()], 1),
  ]);
}

function explore(market: Market, lessons: Record<Side, Lessons>, random: Random): Observable<Order> {
  const plan = ({ overall, byPatience }: Lessons): { tries: number[]; grades: Rewards[][] }[] =>
    planTrials({ overall, byPatience }).map((tries) => ({
      tries,
      grades: times(GRADES, () => times(TRUTH + 1, () => new Rewards())),
    }));
  const groups = { buyer: plan(lessons.buyer), seller: plan(lessons.seller) };
  const neighbours: number[] = [];
  const pending = new Map<string, { rewards: Rewards; scale: number }>();

  market.outcomes$.subscribe({
    next(outcome) {
      const trial = pending.get(outcome.trader);
      if (!trial || outcome.status === 'rejected') return;
      pending.delete(outcome.trader);
      const { utility } = outcome;
      trial.rewards.add(utility && utility / Math.max(trial.scale, Math.abs(utility)));
    },
    complete() {
      for (const side of ['buyer', 'seller'] as const) {
        groups[side].forEach(({ grades }, at) => {
          for (const evidence of [lessons[side].overall, lessons[side].byPatience[at]]) {
            for (const rewards of grades)
              evidence.forEach((ofLie, lie) => ofLie.add(rewards[lie], rewards[TRUTH]));
          }
        });
      }
    },
  });

  return report(market, (trader, patience) => {
    const { tries, grades } = groups[trader.side][patienceClass(trader, patience)];
    const rank = neighbours.filter((value) => value < trader.value).length;
    const choice = random.pick(tries);
    const rewards = grades[Math.floor((GRADES * rank) / (NEIGHBOURS + 1))][choice];
    pending.set(trader.id, { rewards, scale: Math.max(trader.value, ...neighbours) });
    if (neighbours.push(trader.value) > NEIGHBOURS) neighbours.shift();
    return choice === TRUTH ? trader : LIES[choice](trader, patience);
  });
}

/** For each patience class, the side's proven lie or else the truth, unless the class has proven a better one. */
function settle({ overall, byPatience }: Lessons, caution: number): number[] {
  const truth = { gain: 0, error: 0 };
  const shared = provenBest(overall, truth, caution) ?? TRUTH;
  return byPatience.map((evidence) => {
    const incumbent = evidence[shared] ?? truth;
    const harmful = incumbent.gain + caution * incumbent.error < 0;
    return provenBest(evidence, harmful ? truth : incumbent, caution) ?? (harmful ? TRUTH : shared);
  });
}

export const bandit = defineAgent({
  name: 'bandit',
  description: 'Learns in ten training markets which delay, departure or margin pays, if any.',
  params: z.object({
    caution: z
      .number()
      .positive()
      .default(2.5)
      .describe('By how many standard errors a lie must beat the truth.'),
  }),
  training: 10,
  create({ params: { caution }, random }) {
    const blank = (): Lessons => ({ overall: noEvidence(), byPatience: times(PATIENCE_CLASSES, noEvidence) });
    const lessons = { buyer: blank(), seller: blank() };
    return (market) => {
      if (market.training) return explore(market, lessons, random);
      const choices = { buyer: settle(lessons.buyer, caution), seller: settle(lessons.seller, caution) };
      return report(market, (trader, patience) => {
        const choice = choices[trader.side][patienceClass(trader, patience)];
        return choice === TRUTH ? trader : LIES[choice](trader, patience);
      });
    };
  },
});
