// The names that `chainmarket` and `chainmarket/browser` both export.
export { InputError, PluginError } from '../../engine/index.js';
export type { GeneratedMarketConfig, GivenMarketConfig, MarketConfig } from './markets/source.js';
export type { MarketOptions } from './markets/options.js';
export type { Notice } from './notice.js';
export type { OutputOptions, Provenance, ResultHeader } from './output.js';
export type { AgentChoice, MechanismChoice, PluginConfig, ScenarioChoice } from './plugins/choice.js';
export type { Estimate } from './statistics.js';
export type { CacheUse, ExecutionOptions, Progress } from './trials/execution.js';
