import { describeMarket } from '../../core/markets/source.js';
import { count, plural } from '../../core/format.js';
import type { Summary } from '../../report/summary.js';
import { replayCommands, type Destination } from '../examples/example-files.js';
import { marketCounts } from '../markets.js';
import type { AuditConfig, AuditResult } from '../result.js';
import { examplesOf, SEARCHES } from '../searches.js';
import { auditAnswer } from './answer.js';
import { averageSection } from './average-section.js';
import { exampleSection } from './example-section.js';
import { searchSection } from './hindsight-section.js';

function marketText({ market, seed }: AuditConfig): string {
  if (market.source !== 'search') return `${describeMarket(market)}, seed ${seed}`;
  const { small, larger } = marketCounts(market);
  const more =
    larger > 0 ? ` and ${count(larger)} larger (crowded, long, repeated, patient or rescaled)` : '';
  return `${plural(small, 'small random market')}${more}, seed ${seed}`;
}

export function summarizeAudit(result: AuditResult, { out, mechanism }: Partial<Destination> = {}): Summary {
  const { config } = result;
  const commands = (index: number): string[] | undefined =>
    out === undefined ? undefined : replayCommands(result, index, { out, mechanism });
  return {
    title: `Does lying pay under ${config.mechanism.label}?`,
    answer: auditAnswer(result),
    sections: [
      { title: 'What was audited', paragraphs: [`${config.mechanism.label}, with ${marketText(config)}.`] },
      averageSection(result),
      ...SEARCHES.flatMap((name) => searchSection(result, name, out !== undefined)),
      ...examplesOf(result).map((example, index) => exampleSection(example, index + 1, commands(index))),
    ],
  };
}
