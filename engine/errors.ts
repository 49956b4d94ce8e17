/** Bad usage or input. The message names the cause and the fix. */
export class InputError extends Error {
  /** Always `InputError`. */
  override readonly name = 'InputError';
}

/** Names a plugin in a market. */
export interface PluginIdentity {
  /** Rules count as the mechanism that wraps them. */
  readonly role: 'agent' | 'mechanism' | 'scenario';
  /** Its name plus any parameters given, as results show it. */
  readonly label: string;
}

/** A plugin threw or broke its contract. What it threw, if anything, is the `cause`. */
export class PluginError extends Error {
  /** Always `PluginError`. */
  override readonly name = 'PluginError';

  /** Makes the error. */
  constructor(
    /** The plugin at fault. */
    readonly plugin: PluginIdentity,
    /** What went wrong, without the plugin's name. */
    readonly problem: string,
    options?: ErrorOptions,
  ) {
    super(`The ${plugin.role} ${plugin.label} broke: ${problem}`, options);
  }
}

/** An agent's promise did not settle in time. */
export class OverdueError extends PluginError {}

/** The cache cannot be read or written, which is no agent's fault. */
export class CacheError extends InputError {}

/** Blames a plugin for something that it threw. */
export function thrownBy(plugin: PluginIdentity, thrown: unknown, period: number): PluginError {
  const what = thrown instanceof Error ? thrown.message : String(thrown);
  return new PluginError(plugin, period > 0 ? `in period ${period}, ${what}` : what, { cause: thrown });
}
