export type { AuditOptions } from './audit.js';
export type * from './result.js';
export type { Claim, Ending, LieKind } from '../core/lies/lie.js';
