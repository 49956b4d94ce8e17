import { portableMath } from '../../sdk/index.js';

/** The agents' shares of the population at one time. */
export interface PathPoint {
  /** In units in which a lead of 1 in score makes a share grow e-fold. */
  readonly time: number;
  /** One for each agent. They add up to 1. */
  readonly shares: readonly number[];
}

type Payoffs = (shares: readonly number[]) => readonly number[];

/** The error allowed in a share, in each step. */
const STEP_ERROR = 1e-5;
/** At rest, no agent gains or loses more than this share of the scores' scale. */
const STILL = 1e-7;
const MAX_STEPS = 20_000;

/** How far each agent's payoff is above the population's mean. */
export function gains(payoffs: readonly number[], shares: readonly number[]): number[] {
  const mean = payoffs.reduce((sum, payoff, agent) => sum + payoff * shares[agent], 0);
  return payoffs.map((payoff) => payoff - mean);
}

export function normalised(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

function sharesOf(logs: readonly number[]): number[] {
  const top = Math.max(...logs);
  return normalised(logs.map((log) => portableMath.exp(log - top)));
}

/**
 * Follows the replicator dynamics, in which a share grows at the rate of its gain, until nothing moves and
 * nobody could invade. It takes Heun's steps on the logarithms, so that a rare agent is never rounded away.
 *
 * @param scale - The size of the largest payoff.
 */
export function replicate(
  payoffs: Payoffs,
  start: readonly number[],
  scale: number,
): { path: PathPoint[]; settled: boolean } {
  const ratesAt = (shares: readonly number[]): number[] => gains(payoffs(shares), shares);
  const path: PathPoint[] = [{ time: 0, shares: start }];
  let logs = start.map(portableMath.log);
  let step = 0.1 / scale;
  for (let tries = 0; tries < MAX_STEPS; tries++) {
    const { time, shares } = path[path.length - 1];
    const rates = ratesAt(shares);
    const speed = Math.max(...rates.map((rate, agent) => Math.max(rate, -rate * shares[agent])));
    if (speed <= STILL * scale) return { path, settled: true };
    step = Math.min(step, 0.1 / speed);
    const ahead = ratesAt(sharesOf(logs.map((log, agent) => log + step * rates[agent])));
    const error = (step / 2) * Math.max(...rates.map((rate, at) => shares[at] * Math.abs(ahead[at] - rate)));
    // Near a rest point the error must shrink with the motion, or the steps would hop around it forever.
    if (error > Math.min(STEP_ERROR, 0.05 * step * speed)) {
      step /= 2;
      continue;
    }
    logs = logs.map((log, agent) => log + (step * (rates[agent] + ahead[agent])) / 2);
    path.push({ time: time + step, shares: sharesOf(logs) });
    step *= 1.2;
  }
  return { path, settled: false };
}
