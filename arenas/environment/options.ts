import { z } from 'zod';
import { InputError } from '../../engine/index.js';
import { validate } from '../../engine/internal.js';
import { marketOptions, type MarketOptions } from '../core/markets/options.js';
import { flag, once, optionTable, schemaOf } from '../core/option-table.js';
import { agentChoiceSchema, type AgentChoice, type MechanismChoice } from '../core/plugins/choice.js';
import { mechanismOption } from '../core/plugins/options.js';

/** What {@link createEnvironment} takes. */
export interface EnvironmentOptions extends MarketOptions {
  /** The default is `chain-mcafee`. */
  readonly mechanism?: MechanismChoice;
  /** The traders are dealt to these and the learner at random. The default is none. */
  readonly opponents?: readonly AgentChoice[];
  /** The learner gets the traders that `run` would deal to an agent with this label. The default is `learner`. */
  readonly label?: string;
  /** The seed of the first market, which also decides those after it. The default is a random one. */
  readonly seed?: number;
}

/** What {@link createSharedEnvironment} takes. */
export interface SharedEnvironmentOptions<Label extends string = string> extends Omit<
  EnvironmentOptions,
  'label'
> {
  /** The learners' labels. Each gets the traders that `run` would deal to an agent with its label. */
  readonly learners: readonly Label[];
}

const labelSchema = z.string().regex(/^(?=.*\S)\P{Cc}+$/u, 'give a name on one line');
const learnersSchema = z
  .array(labelSchema)
  .min(1, 'give at least one label')
  .refine((labels) => new Set(labels).size === labels.length, 'give each learner a label of its own');

const environmentOptions = optionTable<EnvironmentOptions, never>()({
  mechanism: mechanismOption,
  opponents: flag('--opponent <plugin>', 'an agent or a folder of them', {
    schema: z.array(agentChoiceSchema).default([]),
    shownDefault: 'none',
  }),
  label: flag('--label <name>', 'play the traders that run would assign to an agent with this label', {
    schema: labelSchema.default('learner'),
    parse: once,
  }),
  ...marketOptions,
  seed: { ...marketOptions.seed, schema: z.int().optional(), shownDefault: 'a random one' },
});

export const serveOptions = {
  ...environmentOptions,
  learners: flag('--learner <label>', 'one of several learners in the market, in place of --label', {
    schema: learnersSchema.optional(),
  }),
};

const environmentSchema = schemaOf(environmentOptions);
const sharedSchema = environmentSchema.omit({ label: true }).extend({ learners: learnersSchema });

export type EnvironmentSettings = z.output<typeof environmentSchema>;
export type SharedSettings = z.output<typeof sharedSchema>;

export function environmentSettings(given: EnvironmentOptions): EnvironmentSettings {
  if ('learners' in Object(given))
    throw new InputError('This environment has one learner. For learners, call createSharedEnvironment.');
  return validate(environmentSchema, given);
}

export function sharedSettings(given: SharedEnvironmentOptions): SharedSettings {
  if ('label' in Object(given))
    throw new InputError(
      "A shared environment takes no label. List its learners, as in learners: ['a', 'b'].",
    );
  return validate(sharedSchema, given);
}
