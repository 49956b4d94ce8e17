import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import { describeAll, type Host } from '../../core/host.js';
import { type Finished, defineArena } from '../../arena.js';
import { resolveMarket } from '../../core/markets/resolve.js';
import { EARLIER_TRIALS, observe, playNotices } from '../../report/notices/play-notices.js';
import { inLabelOrder } from '../../core/plugins/label-order.js';
import type { Settings } from '../../core/plugins/spec.js';
import { Sample } from '../../core/statistics.js';
import type { MarketPoint, Play } from '../efficiency-trial.js';
import { measure, type ExperimentContext } from '../measure.js';
import { searchRange } from '../parameters.js';
import type { Tally } from '../tally.js';
import { tuneAll, type Objective } from '../tuning.js';
import { asNumber, flag, once, optionTable, type Validated } from '../../core/option-table.js';
import type { TuneConfig, TuneMeasurement, TuneResult } from './result.js';
import { splitMarket } from './split.js';
import { summarizeTune } from './summary.js';
import { findTarget, type Target } from './target.js';
import { specsOf, mechanismOption, agentsOption } from '../../core/plugins/options.js';
import type { AgentChoice, MechanismChoice } from '../../core/plugins/choice.js';
import { marketOptions, type MarketOptions } from '../../core/markets/options.js';
import { outputOptions, type OutputOptions } from '../../core/output.js';
import { executionOptions, trialsSchema, type ExecutionOptions } from '../../core/trials/execution.js';

/** What {@link tune} takes. */
export interface TuneOptions extends MarketOptions, ExecutionOptions, OutputOptions {
  /** The default is `chain-mcafee`. */
  readonly mechanism?: MechanismChoice;
  /** The default is `truthful`. Only the first can be tuned; if it is alone, it then plays against `truthful`. */
  readonly agents?: readonly AgentChoice[];
  /** A numeric parameter of the first agent or of the mechanism. It may be left out where there is just one. */
  readonly param?: string;
  /** The lowest value to try. The default comes from the parameter's schema. */
  readonly min?: number;
  /** The highest value to try. The default comes from the parameter's schema. */
  readonly max?: number;
  /** How samples are spaced. The default is `linear`, unless the schema says otherwise. */
  readonly scale?: 'linear' | 'log';
  /** The default is `allocative` for a mechanism's parameter, and the agent's own `utility` for an agent's. */
  readonly objective?: Objective;
  /** Values to try in each of the three rounds. The default is 9. */
  readonly samples?: number;
  /** Markets on which the answer is measured. The default is 20. */
  readonly trials?: number;
  /** Other markets, for the search. The default is as many as `trials`. */
  readonly tuningTrials?: number;
}

const MECHANISM_OBJECTIVE = 'allocative';

function asRange(text: string): Pick<TuneOptions, 'min' | 'max'> {
  const ends = text.split(/[:,]/);
  if (ends.length !== 2) throw new InputError('Give two numbers: MIN:MAX.');
  return { min: asNumber(ends[0]), max: asNumber(ends[1]) };
}

const tuneOptions = optionTable<TuneOptions, TuneResult>()({
  mechanism: mechanismOption,
  agents: {
    ...agentsOption,
    help: 'the first can be tuned, against the others or truthful',
    read: ({ config: { agents, plugin } }) =>
      specsOf(agents.toSorted((a, b) => Number(b.label === plugin) - Number(a.label === plugin))),
  },
  param: flag('--param <name>', 'the parameter to tune', {
    schema: z.string().optional(),
    shownDefault: 'the only numeric one',
    parse: once,
    read: ({ config }) => `${config.role}.${config.param}`,
  }),
  min: flag('--range <min:max>', 'where to search', {
    schema: z.number().optional(),
    shownDefault: "from the parameter's schema",
    parse: asRange,
    toOptions: (range: object) => range,
    read: ({ config }) => config.range.min,
  }),
  max: { schema: z.number().optional(), read: ({ config }) => config.range.max },
  scale: flag('--scale <name>', 'linear or log spacing of the samples', {
    schema: z.enum(['linear', 'log']).optional(),
    shownDefault: 'from the schema, or linear',
    read: ({ config }) => config.range.scale,
  }),
  objective: flag('--objective <name>', 'allocative, net or revenue; an agent is tuned for its own utility', {
    schema: z.enum(['allocative', 'net', 'revenue', 'utility']).optional(),
    shownDefault: MECHANISM_OBJECTIVE,
  }),
  samples: flag('--samples <n>', 'values to try in each of the three rounds', {
    schema: z.int().min(4).max(200).default(9),
  }),
  trials: flag('--trials <n>', 'markets on which the answer is measured', {
    schema: trialsSchema.default(20),
  }),
  tuningTrials: flag('--tuning-trials <n>', 'other markets, for the search', {
    schema: trialsSchema.optional(),
    shownDefault: 'as many as --trials',
  }),
  ...marketOptions,
  ...executionOptions,
  ...outputOptions,
});

type Options = Validated<typeof tuneOptions>;

function objectiveOf({ role, param }: Target, given: Objective | undefined): Objective {
  const objective = given ?? (role === 'agent' ? 'utility' : MECHANISM_OBJECTIVE);
  if ((role === 'agent') === (objective === 'utility')) return objective;
  const choices = role === 'agent' ? 'its own utility' : 'allocative, net or revenue';
  throw new InputError(
    `${param} belongs to the ${role}, which is tuned for ${choices}, not ${objective}. Leave the objective out.`,
  );
}

/** Finds what to tune, and seats the agents. */
async function prepare(
  host: Host,
  options: Options,
): Promise<{ context: ExperimentContext; target: Target; playWith: (settings: Settings) => Play }> {
  const runner = host.trials;
  const mechanism = await runner.describe('mechanism', options.mechanism);
  const entrants = await describeAll(host, 'agent', options.agents);
  const target = findTarget(options.param, entrants[0], mechanism);
  if (target.role === 'agent' && entrants.length === 1)
    entrants.push(await runner.describe('agent', 'truthful'));
  const agents = inLabelOrder(entrants);
  const subject = agents.findIndex(
    ({ config }) => JSON.stringify(config) === JSON.stringify(entrants[0].config),
  );
  const play = { mechanism: 0, settings: {}, agents: [...agents.keys()] };
  return {
    context: { runner, mechanisms: [mechanism], agents },
    target,
    playWith: (settings) =>
      target.role === 'agent' ? { ...play, subject: { agent: subject, settings } } : { ...play, settings },
  };
}

/** Measures two plays, and the first one's lead over the second in each market. */
async function compare(
  context: ExperimentContext,
  point: MarketPoint,
  { objective, trials }: TuneConfig,
): Promise<{ tallies: Tally[]; gain: Sample }> {
  const gain = new Sample();
  const [tallies] = await measure(context, { title: 'Measuring', points: [point], trials }, (scores) => {
    const [tuned, baseline] = scores.map((score) => score[objective]);
    gain.add(tuned === null || baseline === null ? null : tuned - baseline);
  });
  return { tallies, gain };
}

function measurementOf(value: unknown, tally: Tally, objective: Objective): TuneMeasurement {
  const sample = tally[objective];
  return {
    value: typeof value === 'number' ? value : null,
    ...sample.estimate(),
    stderr: sample.stderr,
    faults: tally.faults,
  };
}

async function tuneAndMeasure(host: Host, options: Options): Promise<Finished<TuneResult>> {
  const { samples, trials, tuningTrials = trials, seed } = options;
  const { source, runner, notices } = await resolveMarket(host, options);
  const { tuning, measured, measuredFrom } = splitMarket(source);

  const { context, target, playWith } = await prepare({ ...host, trials: runner }, options);
  const { role, plugin, param } = target;
  const objective = objectiveOf(target, options.objective);
  const range = searchRange(plugin, param, source, options);
  const config = {
    role,
    plugin: plugin.config.label,
    param,
    range,
    objective,
    mechanism: context.mechanisms[0].config,
    agents: context.agents.map((agent) => agent.config),
    market: source.config,
    measuredFrom,
    samples,
    tuningTrials,
    trials,
    seed,
  };
  host.trials.begin({ command: 'tune', ...config });

  const playAt = (value: number): Play => playWith({ [param]: value });
  const market = { source: tuning, seed, tunables: [{ range, objective, playAt }] };
  const [[found]] = await tuneAll(context, [market], { samples, trials: tuningTrials });
  const plays = [playAt(found.best), playWith({})];
  const { tallies, gain } = await compare(context, { source: measured, seed, plays }, config);
  const place = {
    mechanism: config.mechanism.label,
    traits: context.mechanisms[0].traits,
    point: `${param} ${found.best}`,
    patience: source.config.patience,
  };
  const ofPlay = [
    ...playNotices([observe(place, context.agents, tallies[0].evidence)], source),
    ...(tallies[0].complete ? [] : [EARLIER_TRIALS]),
  ];
  // The config cannot show which of two agents with the same label was tuned.
  const unshown = config.agents.some(({ label }) => label === `${config.plugin}#2`) ? ['agents'] : [];
  const result = {
    ...host.header('tune', [...notices, ...ofPlay], unshown),
    config,
    best: found.best,
    tuned: measurementOf(found.best, tallies[0], objective),
    baseline: measurementOf(plugin.config.params[param], tallies[1], objective),
    gain: gain.estimate(),
    samples: found.samples,
  };
  return { result, summarize: () => summarizeTune(result) };
}

export const tuneArena = defineArena({
  command: 'tune',
  description: 'find the best value of a numeric parameter of a mechanism or an agent',
  options: tuneOptions,
  play: tuneAndMeasure,
  examples: [
    '--mechanism chain-ewma --param smoothing --volatility 0.04',
    '--agent shade --param margin --range 0:0.1 --mechanism greedy',
  ],
});
