import { InvalidArgumentError, type Command } from 'commander';
import type { AuditOptions } from '../../../audit/audit.js';
import type { AuditResult } from '../../../audit/result.js';
import { foundLie, QUESTIONS, type Question } from '../../../audit/searches.js';
import { addMarketFlags, addOutputFlags, asNumber, collect, once, addExecutionFlags } from '../flags.js';
import { present, type OutputFlags } from '../present.js';

type FailOn = 'average' | Question;
type Flags = AuditOptions & OutputFlags & { agent?: string[]; failOn?: FailOn[] };

/** Collects a repeatable flag that takes one of these words. */
const wordsOf =
  (words: readonly string[]) =>
  (text: string, earlier: string[] = []): string[] => {
    if (words.includes(text)) return [...earlier, text];
    throw new InvalidArgumentError(`Give ${words.slice(0, -1).join(', ')} or ${words.at(-1)}.`);
  };

const finds = (result: AuditResult, question: FailOn): boolean =>
  question === 'average' ? result.average.some(({ pays }) => pays) : foundLie(result, question);

/** On a terminal, the message first clears the progress bar's line. */
function warn(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${message}\n`);
}

export function addCommand(program: Command): void {
  const command = program
    .command('audit')
    .description('find out whether lying about value or timing pays')
    .option('--mechanism <plugin>', 'NAME or ./file.ts, then :key=value,… (default: chain-mcafee)', once)
    .option('--search <n>', 'audit this many small random markets, and a few larger ones', asNumber)
    .option(
      '--fail-on <question>',
      'exit 1 on a finding: average, hindsight, shill or pair; repeatable',
      wordsOf(['average', ...QUESTIONS]),
    )
    .optionsGroup('Does a strategy pay on average?')
    .option(
      '--agent <plugin>',
      'a strategy or a folder of them; repeatable (default: every misreporter)',
      collect,
    )
    .option('--trials <n>', 'markets to average over (default: 40; up to 200 of a search)', asNumber)
    .option('--share <x>', 'share of the traders who deviate at once (default: 0.02)', asNumber)
    .option('--alone', "replay each deviator's order by itself among truthful others")
    .optionsGroup('Could anybody have gained, with hindsight?')
    .option('--sample <n>', 'traders to search (default: all of a small market, and up to 500)', asNumber)
    .option(
      '--also <lie>',
      'shill (an order under a second id) or pair (collusion); repeatable',
      wordsOf(['shill', 'pair']),
    )
    .option('--examples <n>', 'findings to simplify and show as examples (default: 3)', asNumber);
  addOutputFlags(addExecutionFlags(addMarketFlags(command))).action(
    async ({ agent: agents, failOn = [], ...flags }: Flags) => {
      const { auditArena } = await import('../../../audit/audit.js');
      const { summarizeAudit } = await import('../../../audit/summary/summary.js');
      // --fail-on turns on the search that it names, which could otherwise never fail.
      const also = [...(flags.also ?? []), ...failOn.filter((word) => word === 'shill' || word === 'pair')];
      const result = await present(auditArena, { ...flags, agents, also, onLongAudit: warn }, summarizeAudit);
      const failed = failOn.find((question) => finds(result, question));
      if (!failed) return;
      process.stderr.write(`The audit found a lie that pays (--fail-on ${failed}).\n`);
      process.exitCode = 1;
    },
  );
}
