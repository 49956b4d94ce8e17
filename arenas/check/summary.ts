import { nameAmong } from '../report/plugin-names.js';
import { listed, plural } from '../core/format.js';
import { shellCommand } from '../core/shell-command.js';
import type { ExecutionOptions } from '../core/trials/execution.js';
import type { Section, Summary } from '../report/summary.js';
import { inputLines } from './testing/describe-input.js';
import type { CheckFailure, CheckOutcome } from './testing/outcome.js';
import type { CheckResult, PluginChecks } from './result.js';

/** What else decides whether an agent that waits fails again. */
type Waiting = Pick<ExecutionOptions, 'cache' | 'timeLimit'>;

function replayLines(
  { kind, source }: PluginChecks,
  { input, recorded }: CheckFailure,
  { cache, timeLimit }: Waiting,
): string[] {
  if (input?.kind !== 'market' || source === null) return [];
  const agents = kind === 'agent' ? [source, ...input.agents] : input.agents;
  const command = shellCommand([
    ...['chainmarket', 'run', '--traders', 'failure.csv', '--patience', `${input.patience}`],
    ...['--seed', `${input.seed}`, '--mechanism', input.mechanism ?? source],
    ...agents.flatMap((agent) => ['--agent', agent]),
    ...(cache === undefined ? [] : ['--cache', cache]),
    ...(timeLimit === undefined ? [] : ['--time-limit', `${timeLimit}`]),
    ...(recorded ? ['--outcomes', 'failure-outcomes.csv'] : []),
  ]);
  const contrast = recorded ? '. Without --outcomes, no reasons are wanted, and it goes differently' : '';
  return ['', `To replay it, save those rows as failure.csv${contrast}:`, command];
}

function failureSection(checks: PluginChecks, { name, failure }: CheckOutcome, waiting: Waiting): Section[] {
  if (!failure) return [];
  const { problem, stack, input } = failure;
  // The other checks compare several plays, which one run cannot show.
  const replay = name.startsWith('valid-') ? replayLines(checks, failure, waiting) : [];
  const shown = input ? [...(stack.length > 0 ? [''] : []), ...inputLines(input), ...replay] : [];
  return [{ title: `${checks.plugin} fails ${name}`, paragraphs: [problem], verbatim: [...stack, ...shown] }];
}

function pluginSections(checks: PluginChecks, index: number, waiting: Waiting): Section[] {
  const idle = checks.checks.filter(({ status, examined }) => status === 'passed' && examined === 0);
  const overview: Section = {
    title: `${checks.plugin} (${checks.kind.replace('-', ' ')})`,
    table: {
      name: index === 0 ? 'checks' : `checks-${index + 1}`,
      columns: [{ title: 'check' }, { title: 'result' }, { title: 'requires' }, { title: 'examined' }],
      rows: checks.checks.map(({ name, status, claim, examined, unit }) => [
        name,
        status === 'failed' ? 'FAILED' : status,
        claim,
        status === 'passed' ? plural(examined, unit) : '',
      ]),
    },
    notes:
      idle.length > 0
        ? [`The random inputs gave ${listed(idle.map(({ name }) => name))} nothing to examine.`]
        : [],
  };
  return [overview, ...checks.checks.flatMap((outcome) => failureSection(checks, outcome, waiting))];
}

function answerOf(results: readonly PluginChecks[]): string {
  const failing = results.flatMap(({ plugin, checks }) => {
    const names = checks.filter(({ status }) => status === 'failed').map(({ name }) => name);
    return names.length > 0 ? [`${plugin} fails ${listed(names)}.`] : [];
  });
  if (failing.length > 0) return failing.join(' ');
  const who =
    results.length > 3 ? plural(results.length, 'plugin') : listed(results.map(({ plugin }) => plugin));
  const next = results.some(({ kind }) => kind !== 'agent' && kind !== 'scenario')
    ? ' To find out whether a lie can pay, run audit.'
    : '';
  return `${who} passed every check on random inputs.${next}`;
}

export function summarizeCheck(given: CheckResult, waiting: Waiting): Summary {
  const { plugins } = given.config;
  const results = given.results.map((checks, at) => ({ ...checks, plugin: nameAmong(plugins[at], plugins) }));
  return {
    title: 'Check',
    answer: answerOf(results),
    sections: results.flatMap((checks, at) => pluginSections(checks, at, waiting)),
  };
}
