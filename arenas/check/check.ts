import { z } from 'zod';
import { InputError } from '../../engine/index.js';
import { describeAll, type Host } from '../core/host.js';
import { type Finished, defineArena } from '../arena.js';
import type { Notice } from '../core/notice.js';
import { flag, optionTable, type Validated } from '../core/option-table.js';
import { describeAny, describeAs } from './detect.js';
import type { PluginHandle } from '../core/plugins/handle.js';
import type { CheckResult, PluginChecks } from './result.js';
import { summarizeCheck } from './summary.js';
import {
  agentChoiceSchema,
  mechanismChoiceSchema,
  scenarioChoiceSchema,
  type AgentChoice,
  type MechanismChoice,
  type ScenarioChoice,
} from '../core/plugins/choice.js';
import { seedOption } from '../core/markets/options.js';
import { outputOptions, type OutputOptions } from '../core/output.js';
import { executionOptions, type ExecutionOptions } from '../core/trials/execution.js';
import { effortShape } from './testing/effort.js';

/** What {@link check} takes. Give at least one plugin. */
export interface CheckOptions extends ExecutionOptions, OutputOptions {
  /** Plugins of any kind, or folders of them. */
  readonly plugins?: readonly (AgentChoice | MechanismChoice | ScenarioChoice)[];
  /** Plugins that must be agents, or folders of them. */
  readonly agents?: readonly AgentChoice[];
  /** Plugins that must be mechanisms or rules. */
  readonly mechanisms?: readonly MechanismChoice[];
  /** Plugins that must be scenarios. */
  readonly scenarios?: readonly ScenarioChoice[];
  /** Random markets for each check; a rule gets three times as many books, and a scenario a tenth. The default is 300. */
  readonly trials?: number;
  /** Decides those inputs. The default is 1. */
  readonly seed?: number;
}

const checkOptions = optionTable<CheckOptions, CheckResult>()({
  plugins: flag('[plugins...]', 'NAME or ./file.ts of any kind, then :key=value,…; or a folder of files', {
    schema: z.array(agentChoiceSchema).default([]),
    read: ({ results }) => results.map(({ source }) => source),
  }),
  agents: flag('--agent <plugin>', 'a plugin that must be an agent', {
    schema: z.array(agentChoiceSchema).default([]),
  }),
  mechanisms: flag('--mechanism <plugin>', 'a plugin that must be a mechanism or a rule', {
    schema: z.array(mechanismChoiceSchema).default([]),
  }),
  scenarios: flag('--scenario <plugin>', 'a plugin that must be a scenario', {
    schema: z.array(scenarioChoiceSchema).default([]),
  }),
  trials: flag('--trials <n>', 'random markets for each check', { schema: effortShape.trials }),
  seed: seedOption,
  ...executionOptions,
  ...outputOptions,
});

type Options = Validated<typeof checkOptions>;

async function checkAll(host: Host, options: Options): Promise<Finished<CheckResult>> {
  const { plugins, agents, mechanisms, scenarios, trials, seed } = options;
  if (plugins.length + agents.length + mechanisms.length + scenarios.length === 0) {
    throw new InputError('Name a plugin to check, as in: chainmarket check ./agent.ts');
  }
  const { checkPlugin } = await import('./check-plugin.js');

  const handles: PluginHandle[] = [];
  for (const choice of host.plugins.expandFolders(plugins)) handles.push(await describeAny(host, choice));
  handles.push(...(await describeAll(host, 'agent', agents)));
  for (const choice of mechanisms) handles.push(await describeAs(host, 'mechanism', choice));
  for (const choice of scenarios) handles.push(await describeAs(host, 'scenario', choice));
  const config = { plugins: handles.map((handle) => handle.config), trials, seed };
  // No journal is kept: it would refuse the next check, once the plugin had been fixed.

  const notices: Notice[] = [];
  const results: PluginChecks[] = [];
  for (const handle of handles) {
    const { choice, config: plugin } = handle;
    const { kind, checks, notices: own } = await checkPlugin(host.trials, handle, { trials, seed });
    notices.push(...own);
    const source = typeof choice === 'string' ? choice : null;
    const passed = checks.every(({ status }) => status === 'passed');
    results.push({ plugin: plugin.label, source, kind, passed, checks });
  }
  const result = {
    ...host.header('check', notices),
    config,
    passed: results.every(({ passed }) => passed),
    results,
  };
  return { result, summarize: () => summarizeCheck(result, options) };
}

export const checkArena = defineArena({
  command: 'check',
  description: 'test plugins against their contracts',
  options: checkOptions,
  play: checkAll,
  failed: ({ passed }) => !passed,
});
