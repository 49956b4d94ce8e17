import type { PluginConfig } from '../core/plugins/choice.js';
import type { ResultHeader } from '../core/output.js';
import type { CheckOutcome } from './testing/outcome.js';

/** Everything that decided a {@link CheckResult}. */
export interface CheckConfig {
  /** The plugins, in the order of the results. */
  readonly plugins: readonly PluginConfig[];
  /** Random markets for each check. */
  readonly trials: number;
  /** The seed. */
  readonly seed: number;
}

/** The checks of one plugin. */
export interface PluginChecks {
  /** Its label. A rule has that of the mechanism that wraps it. */
  readonly plugin: string;
  /** How the command line names it, or `null` if it was given as an object. */
  readonly source: string | null;
  /** Which contract it was checked against. A mechanism made from a rule counts as that rule. */
  readonly kind: 'agent' | 'mechanism' | 'matching-rule' | 'price-rule' | 'scenario';
  /** Whether every check passed. */
  readonly passed: boolean;
  /** Each check. */
  readonly checks: readonly CheckOutcome[];
}

/** Whether plugins keep their contracts. */
export interface CheckResult extends ResultHeader<'check'> {
  /** What was checked. */
  readonly config: CheckConfig;
  /** Whether every plugin passed. */
  readonly passed: boolean;
  /** One for each plugin: those of `plugins`, then `agents`, `mechanisms` and `scenarios`. */
  readonly results: readonly PluginChecks[];
}
