import { configure, type Configured } from '../../../engine/index.js';
import type { Agent, Mechanism, Scenario } from '../../../sdk/index.js';
import { typedSettings } from './spec.js';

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
  return configure<Agent | Mechanism | Scenario>(base.plugin, given) as Configured<Plugin>;
}
