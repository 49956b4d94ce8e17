import { z } from 'zod';
import { InputError, configure, type Configured } from '../../../engine/index.js';
import type { ParamsSchema, Agent, Mechanism, Scenario } from '../../../sdk/index.js';

/** A plugin as it is named on the command line. */
export interface Spec {
  /** A built-in name or a path. */
  readonly source: string;
  readonly settings: Readonly<Record<string, string>>;
}

export const isPath = (source: string): boolean => /[\\/]|\.([cm]?[jt]s|py)$/.test(source);

export function parseSpec(text: string): Spec {
  // The colon of a Windows drive belongs to the path.
  const [, source, rest] = /^((?:[A-Za-z]:[\\/])?[^:]*)(?::(.*))?$/s.exec(text.trim()) ?? [];
  const pairs = (rest ? rest.split(',') : []).map((pair) => {
    const [, key, value] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/s.exec(pair) ?? [];
    if (!key) throw new InputError(`Cannot read "${pair}" in ${text}. Write ${source}:key=value,key=value.`);
    return [key, value] as const;
  });
  const repeated = pairs.find(([key], at) => pairs.findIndex(([other]) => other === key) < at);
  if (repeated) throw new InputError(`${text} gives ${repeated[0]} twice. Keep one.`);
  return { source, settings: Object.fromEntries(pairs) };
}

function literal(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isNaN(Number(text)) ? text : Number(text);
}

/** Reads each setting as a number or a boolean where it looks like one, unless its parameter wants text. */
export function typedSettings(
  settings: Spec['settings'],
  schema: ParamsSchema | undefined,
): Record<string, unknown> {
  const fields: z.ZodRawShape = schema?.shape ?? {};
  return Object.fromEntries(
    Object.entries(settings).map(([key, text]) => {
      const accepts = (value: unknown): boolean =>
        Object.hasOwn(fields, key) && z.safeParse(fields[key], value).success;
      return [key, !accepts(literal(text)) && accepts(text) ? text : literal(text)];
    }),
  );
}

/** A value that a parameter or an option of the market takes in an experiment. */
export type SettingValue = number | string | boolean;

export type Settings = Readonly<Record<string, SettingValue>>;

/** The same plugin with some parameters replaced. */
export function withSettings<Plugin extends Agent | Mechanism | Scenario>(
  base: Configured<Plugin>,
  settings: Settings,
): Configured<Plugin> {
  const texts = Object.entries(settings).map(([key, value]) => [key, String(value)] as const);
  if (texts.length === 0) return base;
  const given = { ...base.given, ...typedSettings(Object.fromEntries(texts), base.plugin.params) };
  return { ...base, ...(configure<Agent | Mechanism | Scenario>(base.plugin, given) as Configured<Plugin>) };
}
