import { z } from 'zod';
import type { Agent, Mechanism, Scenario } from '../sdk/index.js';
import { validate } from './validate.js';

/** A plugin with its parameters settled. */
export interface Configured<Plugin extends Agent | Mechanism | Scenario> {
  /** The plugin itself. */
  readonly plugin: Plugin;
  /** Every parameter, validated and with its default. */
  readonly params: Readonly<Record<string, unknown>>;
  /** The parameters that were given. */
  readonly given: Readonly<Record<string, unknown>>;
  /** Its name plus the parameters given, as results show it. */
  readonly label: string;
}

/**
 * The parameters that may be given to a plugin.
 *
 * @inline
 */
export type ParamsOf<Plugin extends Agent | Mechanism | Scenario> = z.input<NonNullable<Plugin['params']>>;

const noParams = z.object({});

function labelOf(name: string, given: Readonly<Record<string, unknown>>): string {
  const pairs = Object.keys(given)
    .filter((key) => given[key] !== undefined)
    .sort()
    .map((key) => `${key}=${typeof given[key] === 'string' ? given[key] : JSON.stringify(given[key])}`);
  return pairs.length > 0 ? `${name}:${pairs.join(',')}` : name;
}

/** Gives a plugin its parameters. Throws an {@link InputError} if one is unknown or out of range. */
export function configure<Plugin extends Agent | Mechanism | Scenario>(
  plugin: Plugin,
  params?: ParamsOf<Plugin>,
): Configured<Plugin> {
  const given = params ?? {};
  return {
    plugin,
    params: validate(plugin.params ?? noParams, given, { noun: 'parameter', of: plugin.name }),
    given,
    label: labelOf(plugin.name, given),
  };
}

export function asConfigured<Plugin extends Agent | Mechanism | Scenario>(
  choice: Plugin | Configured<Plugin>,
): Configured<Plugin> {
  return 'plugin' in choice ? choice : configure(choice);
}

/** A copy of the parameters for one use, so that a plugin that changes them changes no later market. */
export function paramsCopy({ params }: Configured<Agent | Mechanism | Scenario>): Record<string, unknown> {
  return copyData(params) as Record<string, unknown>;
}

function copyData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyData);
  if (typeof value !== 'object' || !value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copyData(field)]));
}

/** A plugin's label, and what it was made from. */
interface Labelled {
  readonly label: string;
  readonly name?: string;
  readonly params: Readonly<Record<string, unknown>>;
}

const endsInOwnText = ({ label, name, params }: Labelled): boolean =>
  label === name ||
  Object.entries(params).some(
    ([key, text]) =>
      typeof text === 'string' && [':', ','].some((mark) => label.endsWith(`${mark}${key}=${text}`)),
  );

/**
 * A label without the number that {@link distinctLabels} may have given it. A name or a parameter can end like such a
 * number, as in `bot:tag=a#2`, so this needs the plugins among which the label is found.
 */
export function unnumbered(label: string, plugins: readonly Labelled[]): string {
  const isOwn = plugins.some((plugin) => plugin.label === label && endsInOwnText(plugin));
  return isOwn ? label : label.replace(/#\d+$/, '');
}

/** Numbers repeated labels: `zip`, `zip#2`, `zip#3`. A copy never takes a label that is another plugin's own. */
export function distinctLabels(labels: readonly string[]): string[] {
  const taken = new Set<string>();
  return labels.map((label) => {
    let distinct = label;
    for (let copy = 2; taken.has(distinct); copy++) {
      if (!labels.includes(`${label}#${copy}`)) distinct = `${label}#${copy}`;
    }
    taken.add(distinct);
    return distinct;
  });
}
