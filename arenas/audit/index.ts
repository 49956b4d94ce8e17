export type { AuditOptions } from './audit.js';
export type * from './result.js';
