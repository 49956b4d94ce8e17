import { derivedSeed, generatorSettings } from '../../../engine/internal.js';
import type { MarketSource } from '../../core/markets/source.js';
import type { Play } from '../efficiency-trial.js';
import { measure, type ExperimentContext } from '../measure.js';
import { searchRange } from '../parameters.js';
import { tuneAll, type Tunable } from '../tuning.js';
import { CONTENDERS, type Contender, GROUPS } from './paper.js';
import { planMeasurements, type Conditions, type Measurement } from './plan.js';
import type { ReproduceConfig, ReproducePoint } from './result.js';

/** The agents of every batch. A batch's mechanisms are those of one of the GROUPS. */
export const AGENTS = ['truthful', 'zip'];

/** A tuning market is cut down to this many traders a side, or as many more as make it last this many periods. */
export const SHORT_MARKET = { size: 1000, periods: 250 };

const contenderOf = (measurement: Measurement): Contender =>
  CONTENDERS.find(({ mechanism }) => mechanism === measurement.mechanism)!;
const indexOf = (measurement: Measurement): number =>
  Math.max(...GROUPS.map((group) => group.indexOf(contenderOf(measurement))));
const agentOf = (measurement: Measurement): string => contenderOf(measurement).agent ?? 'truthful';

const playOf = (measurement: Measurement, settings: Record<string, number>): Play => ({
  mechanism: indexOf(measurement),
  settings,
  agents: [AGENTS.indexOf(agentOf(measurement))],
});

/** Each set of conditions has markets of its own, so that the errors of a row's points average out. */
function marketOf(
  { interarrival, volatility, patience }: Conditions,
  size: number,
  seed: number,
): { source: MarketSource; seed: number } {
  const settings = generatorSettings({ interarrival, volatility, patience, size });
  return {
    source: { config: { source: 'generator', ...settings, prior: null } },
    seed: derivedSeed(seed, 'environment', interarrival, volatility, patience),
  };
}

function tunableOf(
  { mechanisms }: ExperimentContext,
  measurement: Measurement,
  source: MarketSource,
): Tunable {
  const param = contenderOf(measurement).tuned as string;
  return {
    range: searchRange(mechanisms[indexOf(measurement)], param, source),
    objective: 'allocative',
    playAt: (value) => playOf(measurement, { [param]: value }),
  };
}

async function tuneSpots(
  context: ExperimentContext,
  groups: readonly Measurement[][],
  config: ReproduceConfig,
): Promise<Map<Measurement, number>> {
  const markets = groups.flatMap((group) => {
    const tunable = group.filter((measurement) => contenderOf(measurement).tuned);
    const lasting = Math.ceil(SHORT_MARKET.periods / (2 * group[0].interarrival));
    const short = Math.min(config.size, Math.max(SHORT_MARKET.size, lasting));
    const sizeFor = (measurement: Measurement): number =>
      contenderOf(measurement).needsFullLength ? config.size : short;
    return [...new Set(tunable.map(sizeFor))].map((size) => {
      const measurements = tunable.filter((measurement) => sizeFor(measurement) === size);
      const { source, seed } = marketOf(group[0], size, config.seed);
      return {
        source,
        seed,
        measurements,
        tunables: measurements.map((measurement) => tunableOf(context, measurement, source)),
      };
    });
  });
  const tuned = await tuneAll(context, markets, {
    samples: config.samples,
    trials: config.tuningTrials,
  });
  return new Map(
    markets.flatMap(({ measurements }, market) =>
      measurements.map((measurement, at) => [measurement, tuned[market][at].best]),
    ),
  );
}

/** Tunes each mechanism for each set of conditions, and then measures it there on other markets. */
export async function measurePoints(
  context: ExperimentContext,
  contenders: readonly Contender[],
  config: ReproduceConfig,
): Promise<ReproducePoint[]> {
  const groups = planMeasurements(contenders, !config.quick);
  const markets = groups.map(([conditions]) => marketOf(conditions, config.size, config.seed));
  const best = await tuneSpots(context, groups, config);
  const paramsOf = (measurement: Measurement): Record<string, number> => {
    const { tuned } = contenderOf(measurement);
    if (tuned) return { [tuned]: best.get(measurement) as number };
    return measurement.clearEvery ? { clearEvery: measurement.clearEvery } : {};
  };
  const points = groups.map((measurements, at) => ({
    ...markets[at],
    plays: measurements.map((measurement) => playOf(measurement, paramsOf(measurement))),
  }));
  const tallies = await measure(context, { title: 'Measuring', points, trials: config.trials });
  return groups.flatMap((measurements, group) =>
    measurements.map((measurement, at) => ({
      interarrival: measurement.interarrival,
      volatility: measurement.volatility,
      patience: measurement.patience,
      seed: markets[group].seed,
      mechanism: measurement.mechanism,
      agent: agentOf(measurement),
      params: paramsOf(measurement),
      ...tallies[group][at].efficiency,
    })),
  );
}
