import { z } from 'zod';
import { LIMITS } from '../../../engine/index.js';
import { flag, optionTable, toggle } from '../../core/option-table.js';
import { seedOption } from '../../core/markets/options.js';
import { outputOptions, type OutputOptions } from '../../core/output.js';
import { executionOptions, trialsSchema, type ExecutionOptions } from '../../core/trials/execution.js';
import type { LaboratoryOptions } from './laboratory/result.js';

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

export const FULL = { trials: 100, mostTuningTrials: 20, samples: 7 };
export const QUICK = { trials: 4, mostTuningTrials: 6, samples: 5 };
export const LABORATORY_TRIALS = { full: 200, quick: 20 };
export const PAPER_SIZE = 5000;

type EitherStudy = Omit<ReproduceOptions, 'study'> & {
  study?: (ReproduceOptions | LaboratoryOptions)['study'];
};

export const reproduceOptions = optionTable<EitherStudy>()({
  study: flag('--study <name>', 'paper, or laboratory for the continuous auction', {
    schema: z.enum(['paper', 'laboratory']).default('paper'),
  }),
  quick: toggle(
    '--quick',
    `only the table, with ${QUICK.trials} trials a point and a coarser search; ${LABORATORY_TRIALS.quick} for laboratory`,
  ),
  trials: flag('--trials <n>', 'measured markets for each point', {
    schema: trialsSchema.optional(),
    shownDefault: `${FULL.trials}, or ${LABORATORY_TRIALS.full} for laboratory`,
  }),
  tuningTrials: flag('--tuning-trials <n>', 'tuning markets for each point', {
    schema: trialsSchema.optional(),
    shownDefault: `twice --trials, at most ${FULL.mostTuningTrials}, or ${QUICK.mostTuningTrials} with --quick`,
  }),
  size: flag('--size <n>', 'traders per side', {
    schema: z
      .int()
      .min(1)
      .max(LIMITS.traders / 2)
      .optional(),
    shownDefault: PAPER_SIZE,
  }),
  seed: seedOption,
  ...executionOptions,
  ...outputOptions,
});
