import type { MechanismChoice } from '../core/plugins/choice.js';
import type { TrialRunner } from '../core/trials/trial.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import type { AuditSource } from './markets.js';
import type { AuditConfig } from './result.js';

/** What the average and the searches with hindsight both need. */
export interface AuditContext {
  readonly runner: TrialRunner;
  readonly mechanism: PluginHandle<MechanismChoice>;
  readonly source: AuditSource;
  readonly config: AuditConfig;
}
