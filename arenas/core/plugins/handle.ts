import type { PluginIdentity } from '../../../engine/index.js';
import type {
  AgentChoice,
  Choice,
  MechanismChoice,
  PluginConfig,
  PluginTraits,
  ScenarioChoice,
} from './choice.js';
import { fileOf, NO_TRAITS } from './load.js';

export type Role = PluginIdentity['role'];

export type ChoiceFor<Kind extends Role> = {
  agent: AgentChoice;
  mechanism: MechanismChoice;
  scenario: ScenarioChoice;
}[Kind];

/**
 * Stands for a plugin whose code need not be in this process. Unless its choice is a plugin object, it is plain
 * JSON, and can be sent to wherever trials run.
 */
export interface PluginHandle<Chosen = Choice> {
  readonly role: Role;
  readonly choice: Chosen;
  readonly config: PluginConfig;
  /** The JSON Schema of its parameters, with each field's `.meta()`. */
  readonly paramsSchema: Readonly<Record<string, unknown>>;
  readonly traits: PluginTraits;
  /** A hash of a file's code and of the local files that it loads. Otherwise the plugin's name. */
  readonly digest: string;
  /** Those of the local files that only running it revealed, relative to its folder. */
  readonly loaded?: readonly string[];
}

/** A handle with only what is known before the plugin has loaded. Its file stands in for its label. */
export function unloadedHandle<Chosen extends Choice>(role: Role, choice: Chosen): PluginHandle<Chosen> {
  const file = fileOf(choice);
  const config = { label: file ?? role, name: '', params: {}, file };
  return { role, choice, config, paramsSchema: {}, traits: NO_TRAITS, digest: '' };
}

export const isFromFile = ({ choice }: PluginHandle): boolean => fileOf(choice) !== null;
