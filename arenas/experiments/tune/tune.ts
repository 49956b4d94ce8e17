import { z } from 'zod';
import { InputError } from '../../../engine/index.js';
import { describeAll, type Host } from '../../core/host.js';
import type { Arena, Finished } from '../../arena.js';
import { marketOptionsShape, type MarketOptions } from '../../core/markets/options.js';
import { resolveMarket } from '../../core/markets/resolve.js';
import { EARLIER_TRIALS, observe, playNotices } from '../../report/notices/play-notices.js';
import {
  agentChoiceSchema,
  mechanismChoiceSchema,
  type AgentChoice,
  type MechanismChoice,
} from '../../core/plugins/choice.js';
import { inLabelOrder } from '../../core/plugins/label-order.js';
import { outputOptionsShape, type OutputOptions } from '../../core/output.js';
import type { Settings } from '../../core/plugins/spec.js';
import { Sample } from '../../core/statistics.js';
import { executionOptionsShape, trialsSchema, type ExecutionOptions } from '../../core/trials/execution.js';
import type { MarketPoint, Play } from '../efficiency-trial.js';
import { measure, type ExperimentContext } from '../measure.js';
import { searchRange } from '../parameters.js';
import type { Tally } from '../tally.js';
import { tuneAll, type Objective } from '../tuning.js';
import type { TuneConfig, TuneMeasurement, TuneResult } from './result.js';
import { splitMarket } from './split.js';
import { summarizeTune } from './summary.js';
import { findTarget, type Target } from './target.js';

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

const optionsSchema = z.object({
  mechanism: mechanismChoiceSchema.default('chain-mcafee'),
  agents: z.array(agentChoiceSchema).min(1, 'give at least one agent').default(['truthful']),
  param: z.string().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  scale: z.enum(['linear', 'log']).optional(),
  objective: z.enum(['allocative', 'net', 'revenue', 'utility']).optional(),
  samples: z.int().min(4).max(200).default(9),
  trials: trialsSchema.default(20),
  tuningTrials: trialsSchema.optional(),
  ...marketOptionsShape,
  ...executionOptionsShape,
  ...outputOptionsShape,
});

type Options = z.output<typeof optionsSchema>;

function objectiveOf({ role, param }: Target, given: Objective | undefined): Objective {
  const objective = given ?? (role === 'agent' ? 'utility' : 'allocative');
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

export const tuneArena: Arena<Options, TuneResult> = {
  command: 'tune',
  schema: optionsSchema,
  play: tuneAndMeasure,
};
