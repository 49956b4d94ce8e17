import { InputError } from '../../../engine/index.js';
import { chainParams, priceParams, suggest } from '../../../engine/internal.js';
import type { AgentChoice, MechanismChoice } from '../../core/plugins/choice.js';
import { listed } from '../../core/format.js';
import type { PluginHandle } from '../../core/plugins/handle.js';
import { fieldsOf, numericParams } from '../parameters.js';

/** The parameter to tune. */
export interface Target {
  readonly role: 'agent' | 'mechanism';
  readonly plugin: PluginHandle<AgentChoice | MechanismChoice>;
  readonly param: string;
}

/** Parameters that a rule has from its wrapper. They are tuned only by name, or where it has none of its own. */
const INHERITED = [...Object.keys(chainParams.shape), ...Object.keys(priceParams.shape)];

const fullName = ({ role, param }: Target): string => `${role}.${param}`;

function theOnlyOne(targets: readonly Target[], owners: string): Target {
  const ofAgent = targets.filter(({ role }) => role === 'agent');
  const own = targets.filter(({ param }) => !INHERITED.includes(param));
  const likely = [ofAgent, own, targets].find((group) => group.length > 0);
  if (!likely)
    throw new InputError(
      `There is no numeric parameter to tune in ${owners}. \`chainmarket list\` shows plugins that have one.`,
    );
  if (likely.length === 1) return likely[0];
  throw new InputError(
    `${likely[0].plugin.config.name} has ${listed(likely.map(({ param }) => param))}. Choose one with --param.`,
  );
}

/** Finds a numeric parameter of the first agent or of the mechanism. Without a name, there must be an obvious one. */
export function findTarget(
  name: string | undefined,
  agent: PluginHandle<AgentChoice>,
  mechanism: PluginHandle<MechanismChoice>,
): Target {
  const targets: Target[] = [
    ...numericParams(agent).map((param) => ({ role: 'agent' as const, plugin: agent, param })),
    ...numericParams(mechanism).map((param) => ({ role: 'mechanism' as const, plugin: mechanism, param })),
  ];
  const owners = `the mechanism ${mechanism.config.name} or the agent ${agent.config.name}`;
  if (name === undefined) return theOnlyOne(targets, owners);

  const named = targets.filter((target) => target.param === name || fullName(target) === name);
  if (named.length === 1) return named[0];
  if (named.length > 1) {
    throw new InputError(
      `Both the agent and the mechanism have "${name}". Write ${named.map(fullName).join(' or ')}.`,
    );
  }
  if (fieldsOf(mechanism).has(name)) {
    throw new InputError(
      `${name} is not a number, so it cannot be tuned. Compare its values with \`chainmarket sweep\`.`,
    );
  }
  const params = targets.map(({ param }) => param);
  throw new InputError(`There is no numeric parameter "${name}" in ${owners}. ${suggest(name, params)}`);
}
