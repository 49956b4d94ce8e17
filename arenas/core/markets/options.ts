import { z } from 'zod';
import { type GeneratorOptions, InputError } from '../../../engine/index.js';
import { DEFAULT_SEED, generatorSchema, priorSchema } from '../../../engine/internal.js';
import type { Prior, Trader } from '../../../sdk/index.js';
import { asking, scenarioChoiceSchema, type ScenarioChoice, type PluginConfig } from '../plugins/choice.js';
import { asNumber, flag, inGroup, once, optionTable, type Option } from '../option-table.js';
import { specOf } from '../plugins/options.js';
import { type ReadOptions, textOptions } from './read-options.js';

/** Where a command's traders come from: the generator, unless `traders` or `scenario` is given. */
export interface MarketOptions extends GeneratorOptions, ReadOptions {
  /** The path of a CSV file, or the traders themselves. */
  readonly traders?: string | readonly Trader[];
  /** Makes new traders for every market. A setting of the generator goes to its parameter of the same name. */
  readonly scenario?: ScenarioChoice;
  /** Assigns all the given traders of one `owner` to the same agent. A scenario's owners always count. */
  readonly owners?: boolean;
  /** Maximal patience. The default is 6, or for given traders the longest stay. */
  readonly patience?: number;
  /** What mechanisms know about values in advance, in place of what the traders imply. */
  readonly prior?: Prior;
  /** Seeds the markets, the assignment of traders to agents, and the lotteries. The default is 1. */
  readonly seed?: number;
}

export const seedOption = flag(
  '--seed <n>',
  'seed for the markets, the assignment of traders and the lotteries',
  { schema: z.int().default(DEFAULT_SEED) },
);

/** The part of a result that records its market. */
export interface Recorded {
  readonly config: { readonly market: object; readonly axes?: readonly { readonly name: string }[] };
  readonly provenance?: unknown;
}

/** The market options that a result's config records. */
function recorded({ config, provenance }: Recorded): Partial<Record<keyof MarketOptions, unknown>> {
  const market = config.market as Partial<Record<keyof MarketOptions | 'source' | 'file', unknown>>;
  if (market.source !== 'traders') return market;
  const { file, patience, prior, scenario, owners } = market;
  if (scenario) return { scenario: specOf(scenario as PluginConfig) };
  // The provenance holds the patience and the prior if they were given. A result of 0.1.0 has none.
  return provenance ? { traders: file, owners: owners && true } : { traders: file, patience, prior };
}

/** A sweep records a varied setting with its first value, which may not be given as well. */
const reader =
  (name: keyof MarketOptions) =>
  (result: Recorded): unknown =>
    result.config.axes?.some((axis) => axis.name === name)
      ? undefined
      : (recorded(result)[name] ?? undefined);

type Generator = typeof generatorSchema.shape;

/** The generator applies its own defaults, since a setting that is given may clash with `traders` or go to a scenario. */
function generatorOption<Name extends keyof Generator>(
  name: Name,
  argument: string,
  help: string,
): Option<Recorded, z.ZodOptional<Generator[Name]['def']['innerType']>> {
  const { innerType, defaultValue } = generatorSchema.shape[name].def;
  const usage = `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} ${argument}`;
  return flag(usage, help, { schema: z.optional(innerType), shownDefault: defaultValue, read: reader(name) });
}

function asPrior(text: string): Prior {
  const parts = text.split(',');
  if (parts.length !== 3) throw new InputError('Give three numbers: typical,min,max.');
  const [typical, min, max] = parts.map(asNumber);
  return { typical, min, max };
}

const table = optionTable<MarketOptions, Recorded>()({
  size: generatorOption('size', '<n>', 'traders per side'),
  interarrival: generatorOption('interarrival', '<x>', 'mean periods between arrivals'),
  volatility: generatorOption('volatility', '<x>', 'step of the log of the mean value, each period'),
  spread: generatorOption('spread', '<x>', 'values lie within this share of the mean, on either side'),
  traders: flag(
    '--traders <file>',
    'a CSV file with id,side,arrival,departure,value, in place of the generator',
    {
      schema: z
        .custom<string | Trader[]>(
          (given) => typeof given === 'string' || Array.isArray(given),
          asking('a path or an array'),
        )
        .meta({ type: ['string', 'array'] })
        .optional(),
      parse: once,
      isPath: true,
      // `null` stands for traders that were given in code.
      read: (result) => recorded(result).traders,
    },
  ),
  scenario: flag(
    '--scenario <plugin>',
    'NAME or ./file.ts that makes the traders, in place of the generator',
    { schema: scenarioChoiceSchema.optional(), parse: once, read: reader('scenario') },
  ),
  owners: flag('--owners', "assign all the file's traders of one owner to the same agent", {
    schema: z.boolean().optional(),
    read: reader('owners'),
  }),
  ...textOptions,
  patience: {
    ...generatorOption('patience', '<k>', 'maximal patience'),
    shownDefault: `${generatorSchema.shape.patience.def.defaultValue}, or a file's longest stay`,
  },
  patienceDistribution: generatorOption('patienceDistribution', '<name>', 'uniform or exponential'),
  prior: flag('--prior <typical,min,max>', 'what mechanisms know about values in advance', {
    schema: priorSchema.optional(),
    parse: asPrior,
    read: reader('prior'),
  }),
  seed: seedOption,
});

export const marketOptions = inGroup('The market:', table);

/** The generator's settings, which a scenario may have as parameters. */
export const GENERATOR_OPTIONS = generatorSchema.keyof().options;
