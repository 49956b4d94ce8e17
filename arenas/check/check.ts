import { z } from 'zod';
import { InputError } from '../../engine/errors.js';
import { validate } from '../../engine/validate.js';
import {
  agentChoiceSchema,
  mechanismChoiceSchema,
  type AgentChoice,
  type MechanismChoice,
} from '../common/plugins/choice.js';
import { expandFolders, folderNotices } from '../node/loader/folders.js';
import {
  outputOptionsShape,
  withOutput,
  type Finished,
  type InFolder,
  type OutputOptions,
} from '../common/output.js';
import { executionOptionsShape, type ExecutionOptions } from '../common/trials/execution.js';
import { withTrials } from '../node/with-trials.js';
import { effortShape } from './testing/effort.js';
import { asAgent, asAnyKind, asMechanism, type Loaded } from './detect.js';
import type { CheckResult, PluginChecks } from './result.js';
import { summarizeCheck } from './summary.js';

/** What {@link check} takes. Give at least one plugin. */
export interface CheckOptions extends ExecutionOptions, OutputOptions {
  /** Plugins of any kind, or folders of them. */
  readonly plugins?: readonly (AgentChoice | MechanismChoice)[];
  /** Plugins that must be agents, or folders of them. */
  readonly agents?: readonly AgentChoice[];
  /** Plugins that must be mechanisms or rules. */
  readonly mechanisms?: readonly MechanismChoice[];
  /** Random markets for each check; a rule gets three times as many books. The default is 300. */
  readonly trials?: number;
  /** Decides those inputs. The default is 1. */
  readonly seed?: number;
}

const optionsSchema = z.object({
  plugins: z.array(agentChoiceSchema).default([]),
  agents: z.array(agentChoiceSchema).default([]),
  mechanisms: z.array(mechanismChoiceSchema).default([]),
  ...effortShape,
  ...executionOptionsShape,
  ...outputOptionsShape,
});

async function checkAll(options: z.output<typeof optionsSchema> & InFolder): Promise<Finished<CheckResult>> {
  const { plugins, agents, mechanisms, trials, seed } = options;
  if (plugins.length + agents.length + mechanisms.length === 0) {
    throw new InputError('Name a plugin to check, as in: chainmarket check ./agent.ts');
  }
  const { checkPlugin } = await import('./check-plugin.js');

  // No journal: it would refuse the very next check, of the mended plugin.
  const result = await withTrials({ ...options, out: undefined }, async (runner, begin) => {
    const subjects: Loaded[] = [];
    for (const choice of expandFolders(plugins)) subjects.push(await asAnyKind(runner, choice));
    for (const choice of expandFolders(agents)) subjects.push(await asAgent(runner, choice));
    for (const choice of mechanisms) subjects.push(await asMechanism(runner, choice));
    const handles = subjects.map((loaded) => loaded.agents[0] ?? loaded.mechanisms[0]);
    const config = { plugins: handles.map((handle) => handle.config), trials, seed };
    await begin(config);

    const results: PluginChecks[] = [];
    for (const [at, { choice, config: plugin }] of handles.entries()) {
      const { kind, checks } = await checkPlugin(runner, subjects[at], { trials, seed });
      const source = typeof choice === 'string' ? choice : null;
      const passed = checks.every(({ status }) => status === 'passed');
      results.push({ plugin: plugin.label, source, kind, passed, checks });
    }
    return {
      format: 1,
      command: 'check',
      notices: folderNotices([...plugins, ...agents]),
      config,
      passed: results.every(({ passed }) => passed),
      results,
    } as const;
  });
  return { result, summarize: () => summarizeCheck(result) };
}

/**
 * Tests plugins against their contracts on random inputs, with the assertions of `chainmarket/testing`.
 * A failed check is part of the result, not an error. Only with `workers` can a plugin that hangs be stopped.
 */
export async function check(given: CheckOptions): Promise<CheckResult> {
  return withOutput(validate(optionsSchema, given), 'check', checkAll);
}
