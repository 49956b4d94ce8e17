import { nameAmong } from '../report/plugin-names.js';
import { listed, plural } from '../core/format.js';
import { shellCommand } from '../core/shell-command.js';
import type { Section, Summary } from '../report/summary.js';
import { inputLines } from './testing/describe-input.js';
import type { CheckOutcome, MarketInput } from './testing/outcome.js';
import type { CheckResult, PluginChecks } from './result.js';

function replayCommand({ kind }: PluginChecks, source: string, input: MarketInput): string {
  const agents = kind === 'agent' ? [source, ...input.agents] : input.agents;
  return shellCommand([
    ...['chainmarket', 'run', '--traders', 'failure.csv', '--patience', `${input.patience}`],
    ...['--seed', `${input.seed}`, '--mechanism', input.mechanism ?? source],
    ...agents.flatMap((agent) => ['--agent', agent]),
  ]);
}

function failureSection(checks: PluginChecks, { name, failure }: CheckOutcome): Section[] {
  if (!failure) return [];
  const { problem, stack, input } = failure;
  const { source } = checks;
  // The other checks compare several plays, which one run cannot show.
  const replay =
    input?.kind === 'market' && source !== null && name.startsWith('valid-')
      ? ['', 'To replay it, save those rows as failure.csv:', replayCommand(checks, source, input)]
      : [];
  const shown = input ? [...(stack.length > 0 ? [''] : []), ...inputLines(input), ...replay] : [];
  return [{ title: `${checks.plugin} fails ${name}`, paragraphs: [problem], verbatim: [...stack, ...shown] }];
}

function pluginSections(checks: PluginChecks, index: number): Section[] {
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
  return [overview, ...checks.checks.flatMap((outcome) => failureSection(checks, outcome))];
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

export function summarizeCheck(given: CheckResult): Summary {
  const { plugins } = given.config;
  const results = given.results.map((checks, at) => ({ ...checks, plugin: nameAmong(plugins[at], plugins) }));
  return { title: 'Check', answer: answerOf(results), sections: results.flatMap(pluginSections) };
}
