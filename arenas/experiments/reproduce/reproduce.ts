import { z } from 'zod';
import { InputError, LIMITS } from '../../../engine/index.js';
import { describeAll, type Host } from '../../core/host.js';
import type { Arena, Finished } from '../../arena.js';
import { seedSchema } from '../../core/markets/options.js';
import { outputOptionsShape, type OutputOptions } from '../../core/output.js';
import type { Summary } from '../../report/summary.js';
import { executionOptionsShape, trialsSchema, type ExecutionOptions } from '../../core/trials/execution.js';
import type { LaboratoryResult } from './laboratory/result.js';
import { playLaboratory } from './laboratory/study.js';
import { summarizeLaboratory } from './laboratory/summary.js';
import { INTERARRIVALS, SCENARIOS, GROUPS } from './paper.js';
import { AGENTS, measurePoints } from './points.js';
import type { ReproduceResult, ReproducePoint } from './result.js';
import { summarizeReproduce } from './summary.js';
import { tableRows } from './table.js';

/** What {@link reproduce} takes. */
export interface ReproduceOptions extends ExecutionOptions, OutputOptions {
  /** The default. For the classic experiments, see {@link LaboratoryOptions}. */
  readonly study?: 'paper';
  /** The table alone, with four trials a point and a coarser search. */
  readonly quick?: boolean;
  /** Measured markets for each point. The default is the paper's 100, or 4 if `quick`. */
  readonly trials?: number;
  /** Tuning markets for each point. The default is twice `trials`, and at most 20, or 6 if `quick`. */
  readonly tuningTrials?: number;
  /** Traders per side. The default is the paper's 5,000. */
  readonly size?: number;
  /** Decides every market and lottery. The default is 1. */
  readonly seed?: number;
}

const FULL = { trials: 100, mostTuningTrials: 20, samples: 7 };
const QUICK = { trials: 4, mostTuningTrials: 6, samples: 5 };

const optionsSchema = z.object({
  study: z.enum(['paper', 'laboratory']).default('paper'),
  quick: z.boolean().default(false),
  trials: trialsSchema.optional(),
  tuningTrials: trialsSchema.optional(),
  size: z
    .int()
    .min(1)
    .max(LIMITS.traders / 2)
    .optional(),
  seed: seedSchema,
  ...executionOptionsShape,
  ...outputOptionsShape,
});

type Options = z.output<typeof optionsSchema>;

async function playPaper(host: Host, options: Options): Promise<Finished<ReproduceResult>> {
  const { quick, size = 5000, seed } = options;
  const effort = quick ? QUICK : FULL;
  const trials = options.trials ?? effort.trials;
  const config = {
    quick,
    trials,
    tuningTrials: options.tuningTrials ?? Math.min(2 * trials, effort.mostTuningTrials),
    samples: effort.samples,
    size,
    interarrivals: [...INTERARRIVALS],
    scenarios: structuredClone(SCENARIOS),
    seed,
  };
  const agents = await describeAll(host, 'agent', AGENTS);
  host.trials.begin({ command: 'reproduce', ...config });
  const points: ReproducePoint[] = [];
  for (const group of GROUPS) {
    const mechanisms = await describeAll(
      host,
      'mechanism',
      group.map(({ mechanism }) => mechanism),
    );
    points.push(...(await measurePoints({ runner: host.trials, mechanisms, agents }, group, config)));
  }
  const result = { ...host.header('reproduce'), config, rows: tableRows(points), points };
  return { result, summarize: () => summarizeReproduce(result) };
}

function playStudy(host: Host, options: Options): Promise<Finished<ReproduceResult | LaboratoryResult>> {
  if (options.study === 'paper') return playPaper(host, options);
  for (const name of ['size', 'tuningTrials'] as const) {
    if (options[name] !== undefined) throw new InputError(`${name} is for the paper's study. Leave it out.`);
  }
  return playLaboratory(host, options);
}

export const summarizeStudy = (result: ReproduceResult | LaboratoryResult): Summary =>
  'points' in result ? summarizeReproduce(result) : summarizeLaboratory(result);

export const reproduceArena: Arena<Options, ReproduceResult | LaboratoryResult> = {
  command: 'reproduce',
  schema: optionsSchema,
  play: playStudy,
};
