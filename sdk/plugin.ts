import { z } from 'zod';

/** A `z.object(…)`. Parameter types, defaults, validation and help text all follow from it. */
export type ParamsSchema = z.ZodObject;

/** What every plugin has. */
export interface PluginDefinition<Schema extends ParamsSchema> {
  /** How results name it. */
  readonly name: string;
  /** A sentence for `chainmarket list`. */
  readonly description?: string;
  /** Its parameters. `.describe()` gives a field its help text. */
  readonly params?: Schema;
}

export const aFunction = z.custom((value) => typeof value === 'function', 'expected a function');

const isObjectSchema = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && 'shape' in value && 'safeParse' in value;

/** Makes the check of one kind of definition. A plugin file runs without a type check. */
export function definitionCheck(helper: string, fields: z.ZodRawShape): (definition: unknown) => void {
  const known = {
    kind: z.string().optional(),
    name: z.string().regex(/^(?=.*\S)\P{Cc}+$/u, 'expected a name on one line'),
    description: z.string().optional(),
    params: z.custom(isObjectSchema, 'expected z.object({ … })').optional(),
    ...fields,
  };
  const schema = z.strictObject(known);
  return (definition) => {
    const { error } = schema.safeParse(definition);
    if (!error) return;
    const problems = error.issues.map(({ path, message, code }) =>
      code === 'unrecognized_keys'
        ? `${message} (the fields are ${Object.keys(known).slice(1).join(', ')})`
        : `${path.join('.') || 'definition'}: ${message}`,
    );
    throw new TypeError(`${helper}: ${problems.join('; ')}`);
  };
}
