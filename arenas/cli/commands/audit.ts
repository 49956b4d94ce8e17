import { InvalidArgumentError, type Command } from 'commander';
import type { AuditOptions } from '../../audit/audit.js';
import type { AuditResult } from '../../audit/result.js';
import { addExecutionFlags, withExecution } from '../execution-flags.js';
import { addMarketFlags, addOutputFlags, asNumber, collect, once } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

const FINDS = {
  average: ({ average }: AuditResult): boolean => average.some(({ pays }) => pays),
  hindsight: ({ hindsight }: AuditResult): boolean => hindsight.profitable > 0,
};

type Question = keyof typeof FINDS;
type Flags = AuditOptions & OutputFlags & { agent?: string[]; failOn?: Question[] };

function asQuestions(text: string, earlier: Question[] = []): Question[] {
  if (!Object.hasOwn(FINDS, text)) throw new InvalidArgumentError('Give average or hindsight.');
  return [...earlier, text as Question];
}

export function addCommand(program: Command): void {
  const command = program
    .command('audit')
    .description('find out whether lying about value or timing pays')
    .option('--mechanism <plugin>', 'NAME or ./file.ts, then :key=value,… (default: chain-mcafee)', once)
    .option('--search <n>', 'audit this many small random markets in place of one large one', asNumber)
    .option('--fail-on <question>', 'exit 1 on a finding: average or hindsight; repeatable', asQuestions)
    .optionsGroup('Does a strategy pay on average?')
    .option(
      '--agent <plugin>',
      'a strategy or a folder of them; repeatable (default: every misreporter)',
      collect,
    )
    .option('--trials <n>', 'markets to average over (default: 40; up to 200 of a search)', asNumber)
    .option('--share <x>', 'share of the traders who deviate at once (default: 0.02)', asNumber)
    .optionsGroup('Could anybody have gained, with hindsight?')
    .option('--sample <n>', 'traders to search (default: all of a small market, and up to 500)', asNumber)
    .option('--examples <n>', 'findings to shrink and tell (default: 3)', asNumber);
  addOutputFlags(addExecutionFlags(addMarketFlags(command))).action(
    async ({ agent: agents, failOn = [], ...flags }: Flags) => {
      const { audit } = await import('../../audit/audit.js');
      const { summarizeAudit } = await import('../../audit/summary/summary.js');
      const result = await present(
        { ...flags, agents },
        (options) => withExecution(options, audit),
        (audited) => summarizeAudit(audited, flags),
      );
      const failed = failOn.find((question) => FINDS[question](result));
      if (!failed) return;
      process.stderr.write(`The audit found a lie that pays (--fail-on ${failed}).\n`);
      process.exitCode = 1;
    },
  );
}
