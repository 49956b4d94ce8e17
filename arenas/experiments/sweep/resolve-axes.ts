import { InputError } from '../../../engine/index.js';
import { suggest } from '../../../engine/internal.js';
import { GENERATOR_OPTIONS, type MarketOptions } from '../../core/markets/options.js';
import type { Settings } from '../../core/plugins/spec.js';
import type { ExperimentContext } from '../measure.js';
import type { PluginHandle, Role } from '../../core/plugins/handle.js';
import { fieldsOf, labelWithout } from '../parameters.js';
import type { SweepAxis } from './axes.js';

const ROLES = ['scenario', 'mechanism', 'agent'] as const;
type Plugins = Pick<ExperimentContext, 'mechanisms' | 'agents'> & { readonly scenario?: PluginHandle };

/** An axis, with what it changes: an option of the market, or a parameter of the plugins in one role. */
export interface ResolvedAxis extends SweepAxis {
  readonly role: Role | 'market';
  readonly param: string;
}

export const isGeneratorAxis = ({ name }: SweepAxis): boolean =>
  (GENERATOR_OPTIONS as string[]).includes(name);

const paramsOf = (plugins: readonly PluginHandle<unknown>[]): string[] =>
  plugins.flatMap((plugin) =>
    [...fieldsOf(plugin)].flatMap(([name, field]) => ('const' in field ? [] : [name])),
  );

function find(axis: SweepAxis, inRole: Record<Role, readonly PluginHandle<unknown>[]>): ResolvedAxis {
  const { name } = axis;
  const prefix = ROLES.find((role) => name.startsWith(`${role}.`));
  const param = prefix ? name.slice(prefix.length + 1) : name;
  const roles = (prefix ? [prefix] : ROLES).filter((role) => paramsOf(inRole[role]).includes(param));
  const hasScenario = inRole.scenario.length > 0;
  if (isGeneratorAxis(axis) && roles[0] !== 'scenario' && (!hasScenario || name === 'patience'))
    return { ...axis, role: 'market', param };
  if (roles.length > 1 && roles[0] === 'scenario' && !isGeneratorAxis(axis)) {
    throw new InputError(
      `More than one plugin has "${name}". Write ${roles.map((role) => `${role}.${name}`).join(' or ')}.`,
    );
  }
  if (roles.length > 0) return { ...axis, role: roles[0], param };
  const advice = inRole.mechanism.some((mechanism) => fieldsOf(mechanism).has(param))
    ? 'Give one --mechanism for each of its values.'
    : inRole.agent.some(({ traits }) => traits.program)
      ? `A program has only the parameters that it is given: add :${param}=0 to its name.`
      : suggest(name, [
          ...new Set([
            ...(hasScenario ? ['patience'] : GENERATOR_OPTIONS),
            ...paramsOf(Object.values(inRole).flat()),
          ]),
        ]);
  throw new InputError(`Neither the market nor these mechanisms and agents can vary "${name}". ${advice}`);
}

/** Finds what each axis changes. One that would change nothing, or that is also given a fixed value, is refused. */
export function resolveAxes(
  axes: readonly SweepAxis[],
  options: MarketOptions,
  { scenario, mechanisms, agents }: Plugins,
): ResolvedAxis[] {
  const inRole = { scenario: scenario ? [scenario] : [], mechanism: mechanisms, agent: agents };
  const resolvedAxes = axes.map((axis) => find(axis, inRole));
  for (const axis of resolvedAxes) {
    const { name, role, param } = axis;
    // The axis overrides a mechanism's setting, and a program's too, which has no parameter unless it is given.
    const isGiven =
      role === 'market'
        ? options[name as keyof MarketOptions] !== undefined
        : role !== 'mechanism' &&
          inRole[role].some(
            ({ config, traits }) => !traits.program && labelWithout(config, [param]) !== config.label,
          );
    if (isGiven) throw new InputError(`${name} is both given and varied. Leave one of them out.`);
    if (resolvedAxes.some((other) => other !== axis && other.role === role && other.param === param)) {
      throw new InputError(`${param} is varied twice. Give all its values in one --vary.`);
    }
  }
  return resolvedAxes;
}

/** What a point sets in one role, by the parameters' own names. */
export const settingsAt = (
  point: Settings,
  axes: readonly ResolvedAxis[],
  role: ResolvedAxis['role'],
): Settings =>
  Object.fromEntries(
    axes.filter((axis) => axis.role === role).map(({ name, param }) => [param, point[name]]),
  );
