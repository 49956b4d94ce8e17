import type { Observable } from 'rxjs';
import { z } from 'zod';
import { defineAgent, type Market, type Order, type Random, type Side, type Trader } from '../sdk/index.js';
import type { Rewards } from './bandit-evidence.js';
import { Learner, TRUTH } from './bandit-learner.js';
import { arriveLater } from './delay.js';
import { leaveEarlier } from './early-exit.js';
import { arriveLast } from './last-minute.js';
import { leaveLater } from './overstay.js';
import { report, type Misreport } from './reporting.js';
import { askForMore } from './shade.js';

/** The lies, in the order in which they are first tried. A negative margin overbids. */
const LIES: readonly Misreport[] = [
  ...[0.02, 0.08, 0.04, 0.01, 0.16, 0.32, -0.05].map(askForMore),
  ...[arriveLater(1), arriveLast, leaveEarlier(1), leaveLater(1)],
];
const PATIENCE_CLASSES = 7;
/** A value is measured against this many of the agent's latest traders, since the market's scale drifts. */
const NEIGHBOURS = 8;
/** A value is graded low, medium or high among its neighbours. Much of the noise in utility is only a trader's luck in its value. */
const GRADES = 3;

const classOf = ({ arrival, departure }: Trader, patience: number): number =>
  Math.floor((PATIENCE_CLASSES * (departure - arrival)) / (patience + 1));

const tell = (choice: number, trader: Trader, patience: number): Trader =>
  choice === TRUTH ? trader : LIES[choice](trader, patience);

function train(market: Market, learners: Record<Side, Learner>, random: Random): Observable<Order> {
  const experiments = { buyer: learners.buyer.plan(), seller: learners.seller.plan() };
  const neighbours: number[] = [];
  const pending = new Map<string, { rewards: Rewards; scale: number }>();

  market.outcomes$.subscribe({
    next(outcome) {
      const trial = pending.get(outcome.trader);
      if (!trial || outcome.status === 'rejected') return;
      pending.delete(outcome.trader);
      const { utility } = outcome;
      trial.rewards.add(utility === 0 ? 0 : utility / Math.max(trial.scale, Math.abs(utility)));
    },
    complete() {
      learners.buyer.learn(experiments.buyer);
      learners.seller.learn(experiments.seller);
    },
  });

  return report(market, (trader, patience) => {
    const rank = neighbours.filter((value) => value < trader.value).length;
    const grade = Math.floor((GRADES * rank) / (NEIGHBOURS + 1));
    const { choice, rewards } = experiments[trader.side][classOf(trader, patience)].assign(grade, random);
    pending.set(trader.id, { rewards, scale: Math.max(trader.value, ...neighbours) });
    if (neighbours.push(trader.value) > NEIGHBOURS) neighbours.shift();
    return tell(choice, trader, patience);
  });
}

/**
 * A manipulator that learns. In each training market it tries, for each side and patience, the delays, departures
 * and margins with the highest upper confidence bounds, beside a control group that tells the truth. In the scored
 * market it tells the lie that beat the truth with the most certainty, and the truth where none did.
 */
export const bandit = defineAgent({
  name: 'bandit',
  description: 'Learns in ten training markets which delay, departure or margin pays, if any.',
  params: z.object({
    caution: z
      .number()
      .positive()
      .default(3)
      .describe('By how many standard errors a lie must beat the truth.'),
  }),
  training: 10,
  create({ params: { caution }, random }) {
    const learners = {
      buyer: new Learner(LIES.length, PATIENCE_CLASSES),
      seller: new Learner(LIES.length, PATIENCE_CLASSES),
    };
    return (market) => {
      if (market.training) return train(market, learners, random);
      const choices = { buyer: learners.buyer.decide(caution), seller: learners.seller.decide(caution) };
      return report(market, (trader, patience) =>
        tell(choices[trader.side][classOf(trader, patience)], trader, patience),
      );
    };
  },
});
