import type { Random } from '../sdk/index.js';
import { Evidence, Rewards } from './bandit-evidence.js';

/** The truth, among the indices of the lies. */
export const TRUTH = -1;

/** How many standard errors are added to a lie's gain when the next lies to try are picked. */
const OPTIMISM = 2;
const NO_GAIN = { gain: 0, error: 0 };

const times = <Item>(length: number, make: () => Item): Item[] => Array.from({ length }, make);

/** The indices of the lies, from the highest upper confidence bound to the lowest. Untried ones come first. */
function byUpperBound(evidence: readonly Evidence[]): number[] {
  const bounds = evidence.map(({ gain, error }) => Math.min(gain + OPTIMISM * error, Number.MAX_VALUE));
  return [...bounds.keys()].sort((a, b) => bounds[b] - bounds[a]);
}

/** The lie with the most certain lead over a rival, if any leads by `caution` standard errors. */
function provenBest(
  evidence: readonly Evidence[],
  rival: typeof NO_GAIN,
  caution: number,
): number | undefined {
  const leads = evidence.map(
    ({ gain, error }) => gain - rival.gain - caution * Math.hypot(error, rival.error),
  );
  const largest = Math.max(...leads);
  return largest > 0 ? leads.indexOf(largest) : undefined;
}

/** One training market's experiment on one patience class. */
class Experiment {
  /** For each grade of value, the rewards of each report tried. */
  readonly grades: Map<number, Rewards>[] = [];

  constructor(private readonly choices: readonly number[]) {}

  /** Picks a report for a trader, and says where its reward belongs. */
  assign(grade: number, random: Random): { choice: number; rewards: Rewards } {
    const choice = random.pick(this.choices);
    this.grades[grade] ??= new Map(this.choices.map((each) => [each, new Rewards()]));
    return { choice, rewards: this.grades[grade].get(choice) as Rewards };
  }
}

/** Learns what each lie gains for one side. One class has too few traders, so the classes also pool evidence. */
export class Learner {
  private readonly overall: Evidence[];
  private readonly byClass: Evidence[][];

  constructor(lies: number, classes: number) {
    this.overall = times(lies, () => new Evidence());
    this.byClass = times(classes, () => times(lies, () => new Evidence()));
  }

  /** Each class tries the side's two most promising lies and one of its own, against a double share of the truth. */
  plan(): Experiment[] {
    const shared = byUpperBound(this.overall).slice(0, 2);
    return this.byClass.map((evidence) => {
      const [own] = byUpperBound(evidence).filter((lie) => !shared.includes(lie));
      return new Experiment([TRUTH, TRUTH, ...shared, own]);
    });
  }

  /** Compares only within one market, class and grade, so that no change between them looks like a gain. */
  learn(experiments: readonly Experiment[]): void {
    experiments.forEach(({ grades }, at) =>
      grades.forEach((results) => {
        const truthful = results.get(TRUTH) as Rewards;
        for (const [lie, rewards] of results) {
          if (lie === TRUTH) continue;
          this.overall[lie].add(rewards, truthful);
          this.byClass[at][lie].add(rewards, truthful);
        }
      }),
    );
  }

  /** For each class, the side's proven lie or else the truth, unless the class has proven something better. */
  decide(caution: number): number[] {
    const shared = provenBest(this.overall, NO_GAIN, caution) ?? TRUTH;
    return this.byClass.map((evidence) => {
      const { gain, error } = evidence[shared] ?? NO_GAIN;
      const incumbent = gain + caution * error < 0 ? TRUTH : shared;
      return provenBest(evidence, evidence[incumbent] ?? NO_GAIN, caution) ?? incumbent;
    });
  }
}
