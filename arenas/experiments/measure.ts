import type { AgentChoice, MechanismChoice } from '../core/plugins/choice.js';
import type { TrialRunner } from '../core/trials/trial.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import { efficiencyTrial, type MarketPoint, type PlayScore } from './efficiency-trial.js';
import { Tally } from './tally.js';

/** A runner, with the plugins that an experiment's plays refer to. */
export interface ExperimentContext {
  readonly runner: TrialRunner;
  readonly mechanisms: readonly PluginHandle<MechanismChoice>[];
  readonly agents: readonly PluginHandle<AgentChoice>[];
}

/** A number of trials at each market point. */
interface Stage {
  /** What the progress bar calls it. */
  readonly title: string;
  readonly points: readonly MarketPoint[];
  readonly trials: number;
}

/**
 * Plays a stage, and returns a tally for each play at each market point.
 *
 * @param onTrial - Sees the scores of each market, with its point and its trial, for comparisons within it.
 */
export async function measure(
  { runner, mechanisms, agents }: ExperimentContext,
  { title, points, trials }: Stage,
  onTrial?: (scores: readonly PlayScore[], point: number, trial: number) => void,
): Promise<Tally[][]> {
  const tallies = points.map(({ plays }) => plays.map(() => new Tally()));
  const busy = [...points.keys()].filter((at) => points[at].plays.length > 0);
  if (busy.length === 0) return tallies;
  const setup = busy.map((at) => points[at]);
  await runner.run(
    { kind: efficiencyTrial, title, setup, count: trials * busy.length, plugins: [...agents, ...mechanisms] },
    (scores, index) => {
      scores.forEach((score, play) => tallies[busy[index % busy.length]][play].add(score));
      onTrial?.(scores, busy[index % busy.length], Math.floor(index / busy.length));
    },
  );
  return tallies;
}
