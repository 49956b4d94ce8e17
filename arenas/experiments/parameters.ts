import { z } from 'zod';
import { InputError } from '../../engine/index.js';
import { generatePopulation } from '../../engine/internal.js';
import type { MarketSource } from '../core/markets/source.js';
import type { PluginConfig } from '../core/plugins/choice.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import type { SearchRange } from './search.js';

type Field = z.core.JSONSchema.JSONSchema;
type Described = Pick<PluginHandle<unknown>, 'config' | 'paramsSchema'>;

/** What `.meta({ tune })` on a parameter may say. With the unit `typical`, the ends are multiples of the prior's. */
const hintSchema = z.strictObject({
  min: z.number().optional(),
  max: z.number().optional(),
  scale: z.enum(['linear', 'log']).optional(),
  unit: z.literal('typical').optional(),
});

/** How far inside an excluded bound the search starts, as a share of the range. */
const INSET = 1e-3;

export const fieldsOf = ({ paramsSchema }: Described): Map<string, Field> =>
  new Map(Object.entries((paramsSchema.properties ?? {}) as Record<string, Field>));

/** The part of a field that describes a number, also where `null` or a word may stand in for one. */
function numberPart(field: Field): Field | undefined {
  const types = [field.type].flat();
  const isNumber =
    (types.includes('number') || types.includes('integer')) && !field.enum && !('const' in field);
  return isNumber ? field : field.anyOf?.map(numberPart).find(Boolean);
}

export const numericParams = (plugin: Described): string[] =>
  [...fieldsOf(plugin)].filter(([, field]) => numberPart(field)).map(([name]) => name);

/** zod bounds every integer by the largest safe one, which is not a useful range to search. */
const stated = (bound: unknown): number | undefined =>
  typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER ? bound : undefined;

/** The generator's typical value is the same in every market, so an empty market is enough to find it. */
const typicalValue = ({ config }: MarketSource): number =>
  (config.source === 'traders'
    ? config.prior
    : (config.prior ?? generatePopulation({ ...config, size: 0 }, 0).prior)
  ).typical;

/** The range of a numeric parameter: as given, or else from its `tune` hint, or else from its bounds. */
export function searchRange(
  plugin: Described,
  param: string,
  source: MarketSource,
  given: Partial<Omit<SearchRange, 'integer'>> = {},
): SearchRange {
  const name = `${param} of ${plugin.config.name}`;
  const field = fieldsOf(plugin).get(param) as Field;
  const bounds = numberPart(field) as Field;
  const { data: hint } = hintSchema.safeParse(field.tune ?? bounds.tune ?? {});
  if (!hint) {
    throw new InputError(
      `Cannot read the tune hint on ${name}. Write tune: { min: 1, max: 9, scale: 'log' }.`,
    );
  }
  const unit = hint.unit ? typicalValue(source) : 1;
  const [above, below] = [stated(bounds.exclusiveMinimum), stated(bounds.exclusiveMaximum)];
  let min = given.min ?? (hint.min === undefined ? (above ?? stated(bounds.minimum)) : hint.min * unit);
  let max = given.max ?? (hint.max === undefined ? (below ?? stated(bounds.maximum)) : hint.max * unit);
  if (min === undefined || max === undefined || !Number.isFinite(max - min)) {
    throw new InputError(`${name} has no bounded range to search. Give one with --range MIN:MAX.`);
  }
  if (min > max)
    throw new InputError(`The range of ${name} runs from ${min} down to ${max}. Put the lower end first.`);

  const integer = [bounds.type].flat().includes('integer');
  const scale = given.scale ?? (min > 0 ? hint.scale : undefined) ?? 'linear';
  const inset = integer ? 1 : INSET * (max - min);
  if (min === above) min = Number((min + inset).toPrecision(15));
  if (max === below) max = Number((max - inset).toPrecision(15));
  if (integer) [min, max] = [Math.ceil(min), Math.floor(max)];
  if (min > max) throw new InputError(`The range holds no value that ${name} accepts. Widen it.`);
  if (scale === 'log' && min <= 0) {
    throw new InputError(
      `A log scale needs a range above 0, and that of ${name} starts at ${min}. Raise its lower end.`,
    );
  }
  return { min, max, scale, integer };
}

/** A plugin's label without the parameters that an experiment replaces. */
export function labelWithout({ label, name }: PluginConfig, params: readonly string[]): string {
  if (!label.startsWith(`${name}:`)) return label;
  const kept = label
    .slice(name.length + 1)
    .split(',')
    .filter((pair) => !params.some((param) => pair.startsWith(`${param}=`)));
  return kept.length > 0 ? `${name}:${kept.join(',')}` : name;
}
