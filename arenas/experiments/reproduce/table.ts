import type { MeanEfficiency } from '../tally.js';
import { CONTENDERS, SCENARIO_NAMES, GROUPS } from './paper.js';
import { measurementKey, measurementsOfRow, type Measurement } from './plan.js';
import type { ReproducePoint, ReproduceRow } from './result.js';

/** Gives a function that finds a planned measurement's result. */
export function pointFinder(points: readonly ReproducePoint[]): (measurement: Measurement) => ReproducePoint {
  const keyOf = (point: ReproducePoint): string => {
    const { tuned } = CONTENDERS.find(({ mechanism }) => mechanism === point.mechanism) ?? {};
    return measurementKey({ ...point, clearEvery: tuned ? undefined : point.params.clearEvery });
  };
  const byKey = new Map(points.map((point) => [keyOf(point), point]));
  return (measurement) => byKey.get(measurementKey(measurement)) as ReproducePoint;
}

/** Gives each point the same weight. Their markets are independent, so their variances add. */
function average(points: readonly MeanEfficiency[]): MeanEfficiency {
  const combine = (field: keyof MeanEfficiency, total: (numbers: number[]) => number): number | null => {
    const numbers = points.map((point) => point[field]);
    return numbers.every((number) => number !== null) ? total(numbers) / numbers.length : null;
  };
  const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
  const rootSumOfSquares = (numbers: number[]): number => Math.hypot(...numbers);
  return {
    allocative: combine('allocative', sum),
    net: combine('net', sum),
    revenue: combine('revenue', sum),
    stderr: combine('stderr', rootSumOfSquares),
    netStderr: combine('netStderr', rootSumOfSquares),
    revenueStderr: combine('revenueStderr', rootSumOfSquares),
    trials: sum(points.map(({ trials }) => trials)),
  };
}

export function tableRows(points: readonly ReproducePoint[]): ReproduceRow[] {
  const pointAt = pointFinder(points);
  return GROUPS.flatMap((group) =>
    SCENARIO_NAMES.flatMap((scenario) =>
      group.map(({ mechanism, agent = 'truthful', paper: published }) => {
        const [paperNet, paper, paperRevenue] = published?.[scenario] ?? [null, null, null];
        const efficiency = average(measurementsOfRow(scenario, mechanism).map(pointAt));
        return { scenario, mechanism, agent, ...efficiency, paper, paperNet, paperRevenue };
      }),
    ),
  );
}
