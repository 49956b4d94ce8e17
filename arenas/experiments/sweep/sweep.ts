import { z } from 'zod';
import { distinctLabels, validate } from '../../../engine/internal.js';
import { describeAll, type Host } from '../../core/host.js';
import { type Finished, defineArena } from '../../arena.js';
import { marketOptions, type MarketOptions } from '../../core/markets/options.js';
import { resolveMarket, type ResolvedMarket } from '../../core/markets/resolve.js';
import { scenarioSource } from '../../core/markets/scenario-market.js';
import { EARLIER_TRIALS, observe, playNotices } from '../../report/notices/play-notices.js';
import { inLabelOrder } from '../../core/plugins/label-order.js';
import { lossesOption } from '../../report/losses.js';
import { namer } from '../../report/plugin-names.js';
import type { Settings, SettingValue } from '../../core/plugins/spec.js';
import type { MarketPoint, Play } from '../efficiency-trial.js';
import { measure, type ExperimentContext } from '../measure.js';
import { fieldsOf, labelWithout } from '../parameters.js';
import { INTERARRIVALS } from '../reproduce/paper.js';
import { collect, flag, optionTable, schemaOf, type Validated } from '../../core/option-table.js';
import { axesOf, gridOf, parseAxes, type SweepAxis } from './axes.js';
import { Comparisons } from './comparisons.js';
import { isGeneratorAxis, resolveAxes, settingsAt, type ResolvedAxis } from './resolve-axes.js';
import type { SweepResult } from './result.js';
import { placeOf } from './sections.js';
import { summarizeSweep } from './summary.js';
import { mechanismsOption, agentsOption } from '../../core/plugins/options.js';
import type { AgentChoice, MechanismChoice } from '../../core/plugins/choice.js';
import { outputOptions, type OutputOptions } from '../../core/output.js';
import { executionOptions, trialsSchema, type ExecutionOptions } from '../../core/trials/execution.js';

/** What {@link sweep} takes. */
export interface SweepOptions extends MarketOptions, ExecutionOptions, OutputOptions {
  /**
   * One or two things to vary, each with its values: `interarrival`, `volatility`, `patience`, `size`, `spread`,
   * `patienceDistribution`, or a parameter of the scenario, a mechanism or an agent. Put `scenario.`, `mechanism.` or
   * `agent.` before a name that two of them have. The default is the paper's inter-arrival times.
   */
  readonly vary?: Readonly<Record<string, readonly SettingValue[]>>;
  /** All play the same markets. The default is `chain-mcafee`, `chain-ewma`, `posted-queue` and `greedy`. */
  readonly mechanisms?: readonly MechanismChoice[];
  /** The traders are dealt to these at random. The default is `truthful` alone. */
  readonly agents?: readonly AgentChoice[];
  /** Markets for each point. The default is 20. */
  readonly trials?: number;
  /** Adds `losses` to each row: where the rest of the optimum went. */
  readonly losses?: boolean;
}

const valueSchema = z.union([z.number(), z.string(), z.boolean()], 'give a number, a word or a boolean');

const sweepOptions = optionTable<SweepOptions, SweepResult>()({
  vary: flag(
    '--vary <name=values>',
    "interarrival, volatility, patience, size, spread or a plugin's parameter, with values as 1,2,5 or FROM:TO:STEP; once or twice",
    {
      schema: z.record(z.string(), z.array(valueSchema).min(1, 'give at least one value')).optional(),
      shownDefault: "the paper's inter-arrival times",
      parse: collect,
      toOptions: (texts: string[]) => ({ vary: parseAxes(texts) }),
      read: ({ config }) => Object.fromEntries(config.axes.map(({ name, values }) => [name, values])),
    },
  ),
  mechanisms: {
    ...mechanismsOption,
    schema: mechanismsOption.schema
      .unwrap()
      .default(['chain-mcafee', 'chain-ewma', 'posted-queue', 'greedy']),
  },
  agents: agentsOption,
  trials: flag('--trials <n>', 'markets for each point', { schema: trialsSchema.default(20) }),
  ...marketOptions,
  ...executionOptions,
  ...outputOptions,
  losses: { ...lossesOption, group: 'Output:' },
});

type Options = Validated<typeof sweepOptions>;

const keyOf = (point: Settings, axes: readonly SweepAxis[]): string =>
  JSON.stringify(axes.map(({ name }) => point[name]));

/** Each mechanism at each point of those axes that it has a parameter for. */
function playsOf(
  { mechanisms, agents }: ExperimentContext,
  axes: readonly ResolvedAxis[],
): { plays: Play[]; indexAt: (mechanism: number, point: Settings) => number } {
  const ownAxes = mechanisms.map((mechanism) =>
    axes.filter(({ role, param }) => role === 'agent' || fieldsOf(mechanism).has(param)),
  );
  const keyAt = (mechanism: number, point: Settings): string =>
    `${mechanism} ${keyOf(point, ownAxes[mechanism])}`;
  const indexes = new Map<string, number>();
  const plays = ownAxes.flatMap((own, mechanism) =>
    gridOf(own).map((point) => {
      indexes.set(keyAt(mechanism, point), indexes.size);
      const play = { mechanism, settings: settingsAt(point, own, 'mechanism'), agents: [...agents.keys()] };
      return own.some(({ role }) => role === 'agent')
        ? { ...play, agentSettings: settingsAt(point, own, 'agent') }
        : play;
    }),
  );
  return { plays, indexAt: (mechanism, point) => indexes.get(keyAt(mechanism, point)) as number };
}

/** The market at one point. A file is not read again. */
async function marketAt(
  host: Host,
  base: ResolvedMarket,
  options: MarketOptions,
  axes: readonly ResolvedAxis[],
  point: Settings,
): Promise<Pick<ResolvedMarket, 'source' | 'notices'>> {
  if (axes.length === 0) return base;
  const changes = settingsAt(point, axes, 'market');
  validate(schemaOf(marketOptions), changes);
  const changed = {
    ...options,
    ...changes,
    traders: base.source.traders,
    decimal: undefined,
    encoding: undefined,
  };
  return base.scenario
    ? scenarioSource(host.trials, base.scenario, changed, settingsAt(point, axes, 'scenario'))
    : resolveMarket(host, changed);
}

async function playSweep(host: Host, options: Options): Promise<Finished<SweepResult>> {
  const { trials, seed, losses } = options;
  const isGenerated = (options.traders ?? options.scenario) === undefined;
  const hasDefaultAxis = isGenerated && options.interarrival === undefined;
  const axes = axesOf(options.vary ?? (hasDefaultAxis ? { interarrival: INTERARRIVALS } : {}));
  // The generator's default for a varied option need not make a valid market with the other options.
  const [first] = gridOf(isGenerated ? axes.filter(isGeneratorAxis) : []);
  const resolved = await resolveMarket(host, { ...options, ...first });
  const { source: base, runner, scenario } = resolved;

  const mechanisms = await describeAll(host, 'mechanism', options.mechanisms);
  const agents = inLabelOrder(await describeAll(host, 'agent', options.agents));
  const context = { runner, mechanisms, agents };
  const resolvedAxes = resolveAxes(axes, options, { scenario, mechanisms, agents });
  const marketAxes = resolvedAxes.filter(({ role }) => role === 'market' || role === 'scenario');
  const marketPoints = gridOf(marketAxes);
  const { plays, indexAt } = playsOf(
    context,
    resolvedAxes.filter((axis) => !marketAxes.includes(axis)),
  );
  const points: MarketPoint[] = [];
  // A scenario may give cause for a notice at only some points.
  const ofMarkets = new Map(resolved.notices.map((notice) => [notice.message, notice]));
  for (const point of marketPoints) {
    const { source, notices } = await marketAt(host, resolved, options, marketAxes, point);
    points.push({ source, seed, plays: losses ? plays.map((play) => ({ ...play, losses })) : plays });
    for (const notice of notices) ofMarkets.set(notice.message, notice);
  }

  const varied = resolvedAxes.filter(({ role }) => role === 'mechanism').map(({ param }) => param);
  const agentVaried = resolvedAxes.filter(({ role }) => role === 'agent').map(({ param }) => param);
  const labels = distinctLabels(mechanisms.map(({ config }) => labelWithout(config, varied)));
  const config = {
    axes,
    mechanisms: mechanisms.map((mechanism, at) => ({ ...mechanism.config, label: labels[at] })),
    agents: agents.map(({ config }) => ({ ...config, label: labelWithout(config, agentVaried) })),
    market: base.config,
    trials,
    seed,
    ...(losses && { losses }),
  };
  host.trials.begin({ command: 'sweep', ...config });
  const markets = new Map(marketPoints.map((point, at) => [keyOf(point, marketAxes), at]));
  const grid = gridOf(axes).map((at) => ({
    at,
    market: markets.get(keyOf(at, marketAxes)) as number,
    plays: labels.map((_, mechanism) => indexAt(mechanism, at)),
  }));
  const comparisons = new Comparisons(labels, grid, options.out !== undefined);
  const tallies = await measure(context, { title: 'Sweeping', points, trials }, comparisons.add);
  const nameOf = namer(config.mechanisms);
  const measured = labels.flatMap((label, mechanism) =>
    grid.map(({ at, market, plays }) => {
      const tally = tallies[market][plays[mechanism]];
      const { efficiency, faults, evidence } = tally;
      const { patience } = points[market].source.config;
      const place = {
        mechanism: nameOf(label),
        traits: mechanisms[mechanism].traits,
        point: placeOf({ at }),
        patience,
      };
      return {
        row: { mechanism: label, at, ...efficiency, faults, ...(losses && { losses: tally.losses }) },
        seen: observe(place, agents, evidence),
      };
    }),
  );
  const rows = measured.map(({ row }) => row);
  const notices = [
    ...ofMarkets.values(),
    ...playNotices(
      measured.map(({ seen }) => seen),
      base,
    ),
    ...(tallies.flat().every(({ complete }) => complete) ? [] : [EARLIER_TRIALS]),
  ];
  const unshown = [
    ...(mechanisms.some(({ config }) => labelWithout(config, varied) !== config.label) ? ['mechanisms'] : []),
    ...(agents.some(({ config }) => labelWithout(config, agentVaried) !== config.label) ? ['agents'] : []),
  ];
  const result = {
    ...host.header('sweep', notices, unshown),
    config,
    rows,
    differences: comparisons.differences(),
  };
  return { result, summarize: () => summarizeSweep(result, comparisons.trialRows) };
}

export const sweepArena = defineArena({
  command: 'sweep',
  description: 'measure the efficiency of mechanisms as one or two settings vary',
  options: sweepOptions,
  play: playSweep,
  examples: [
    '--vary patience=2:10:2 --mechanism chain-mcafee --mechanism posted-queue',
    '--vary smoothing=0.05,0.2,0.8 --vary volatility=0,0.05 --mechanism chain-ewma',
  ],
});
