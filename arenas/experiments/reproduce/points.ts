import { derivedSeed, generatorSettings } from '../../../engine/internal.js';
import type { MarketSource } from '../../core/markets/source.js';
import type { Play } from '../efficiency-trial.js';
import { measure, type ExperimentContext } from '../measure.js';
import { searchRange } from '../parameters.js';
import { tuneAll, type Tunable } from '../tuning.js';
import { CONTENDERS, type Contender, GROUPS } from './paper.js';
import { planSpots, type Conditions, type Spot } from './plan.js';
import type { ReproduceConfig, ReproducePoint } from './result.js';

/** The laboratory's agents. Its mechanisms are those of one of the GROUPS. */
export const AGENTS = ['truthful', 'zip'];

/** A tuning market is cut down to this many traders a side, or as many more as make it last this many periods. */
export const SHORT_MARKET = { size: 1000, periods: 250 };

const contenderOf = (spot: Spot): Contender =>
  CONTENDERS.find(({ mechanism }) => mechanism === spot.mechanism)!;
const indexOf = (spot: Spot): number => Math.max(...GROUPS.map((group) => group.indexOf(contenderOf(spot))));
const agentOf = (spot: Spot): string => contenderOf(spot).agent ?? 'truthful';

const playOf = (spot: Spot, settings: Record<string, number>): Play => ({
  mechanism: indexOf(spot),
  settings,
  agents: [AGENTS.indexOf(agentOf(spot))],
});

/** Each environment has markets of its own, so that the errors of a row's points average out. */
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

function tunableOf({ mechanisms }: ExperimentContext, spot: Spot, source: MarketSource): Tunable {
  const param = contenderOf(spot).tuned as string;
  return {
    range: searchRange(mechanisms[indexOf(spot)], param, source),
    objective: 'allocative',
    playAt: (value) => playOf(spot, { [param]: value }),
  };
}

async function tuneSpots(
  context: ExperimentContext,
  groups: readonly Spot[][],
  config: ReproduceConfig,
): Promise<Map<Spot, number>> {
  const markets = groups.flatMap((group) => {
    const tunable = group.filter((spot) => contenderOf(spot).tuned);
    const lasting = Math.ceil(SHORT_MARKET.periods / (2 * group[0].interarrival));
    const short = Math.min(config.size, Math.max(SHORT_MARKET.size, lasting));
    const sizeFor = (spot: Spot): number => (contenderOf(spot).needsFullLength ? config.size : short);
    return [...new Set(tunable.map(sizeFor))].map((size) => {
      const spots = tunable.filter((spot) => sizeFor(spot) === size);
      const { source, seed } = marketOf(group[0], size, config.seed);
      return { source, seed, spots, tunables: spots.map((spot) => tunableOf(context, spot, source)) };
    });
  });
  const tuned = await tuneAll(context, markets, {
    samples: config.samples,
    trials: config.tuningTrials,
  });
  return new Map(
    markets.flatMap(({ spots }, market) => spots.map((spot, at) => [spot, tuned[market][at].best])),
  );
}

/** Tunes each mechanism for each environment, and then measures it there on other markets. */
export async function measurePoints(
  context: ExperimentContext,
  contenders: readonly Contender[],
  config: ReproduceConfig,
): Promise<ReproducePoint[]> {
  const groups = planSpots(contenders, !config.quick);
  const markets = groups.map(([conditions]) => marketOf(conditions, config.size, config.seed));
  const best = await tuneSpots(context, groups, config);
  const paramsOf = (spot: Spot): Record<string, number> => {
    const { tuned } = contenderOf(spot);
    if (tuned) return { [tuned]: best.get(spot) as number };
    return spot.clearEvery ? { clearEvery: spot.clearEvery } : {};
  };
  const points = groups.map((spots, at) => ({
    ...markets[at],
    plays: spots.map((spot) => playOf(spot, paramsOf(spot))),
  }));
  const tallies = await measure(context, { title: 'Measuring', points, trials: config.trials });
  return groups.flatMap((spots, group) =>
    spots.map((spot, at) => ({
      interarrival: spot.interarrival,
      volatility: spot.volatility,
      patience: spot.patience,
      seed: markets[group].seed,
      mechanism: spot.mechanism,
      agent: agentOf(spot),
      params: paramsOf(spot),
      ...tallies[group][at].efficiency,
    })),
  );
}
