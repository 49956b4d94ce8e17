import { z } from 'zod';
import type { ParamsSchema } from '../../../../sdk/index.js';
import { findPlugin, loadMechanism, type Plugin } from '../../../core/plugins/load.js';
import type { PluginSource } from '../../../core/plugins/source.js';
import { KINDS, type Field, type Inspection, type Problem } from '../messages.js';
import { pathOf, type Bench } from '../work/bench.js';
import { BadSyntax, linesOf } from './editor-file.js';

export function problemOf(error: unknown): Problem {
  if (!(error instanceof Error)) return { message: String(error) };
  const { message } = error;
  return { message, line: error instanceof BadSyntax ? error.line : linesOf(error)[0] };
}

/** The plugin in the editor, unless the editor is empty. */
export const ownPlugin = async (bench: Bench, files: PluginSource): Promise<Plugin | undefined> =>
  bench.code.trim() ? await findPlugin(pathOf(bench), [], KINDS, { files }) : undefined;

function fieldsOf(schema: ParamsSchema = z.object({})): Field[] {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>).map(([name, field]) => ({
    name,
    description: field.description,
    fallback: typeof field.default === 'string' ? field.default : JSON.stringify(field.default),
    choices: field.type === 'boolean' ? ['true', 'false'] : field.enum?.map(String),
  }));
}

/** Loads the editor's file and the mechanism, for the file's errors and the fields of both. */
export async function inspect(bench: Bench, files: PluginSource): Promise<Inspection> {
  const { rule } = bench.mechanismParams;
  const mechanism = rule ? `${bench.mechanism}:rule=${rule}` : bench.mechanism;
  // What is wrong with the mechanism is reported when it runs.
  const mechanismFields = await loadMechanism(mechanism, { files }).then(
    ({ plugin }) => fieldsOf(plugin.params),
    () => [],
  );
  try {
    const plugin = await ownPlugin(bench, files);
    return { type: 'inspection', kind: plugin?.kind, fields: fieldsOf(plugin?.params), mechanismFields };
  } catch (error) {
    return { type: 'inspection', fields: [], mechanismFields, problem: problemOf(error) };
  }
}
