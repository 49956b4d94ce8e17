import { describeMarket } from '../../market-source.js';
import type { Chart } from '../../report/chart.js';
import { amount, count, listed, percent, plural } from '../../report/format.js';
import type { Section, Summary, Table } from '../../report/summary.js';
import { NO_OPTIMUM } from '../../run/summary.js';
import { replayCommands, type Destination } from '../examples/example-files.js';
import { exampleSection } from './example-section.js';
import type { AuditConfig, AuditFinding, AuditResult, AverageGain, Hindsight } from '../result.js';

/** The largest share of the traders that is called a few. */
const FEW = 0.1;

function marketText({ market, seed }: AuditConfig): string {
  const what =
    market.source === 'search' ? plural(market.markets, 'small random market') : describeMarket(market);
  return `${what}, seed ${seed}`;
}

function averageAnswer(average: readonly AverageGain[]): string {
  const paying = average.filter(({ pays }) => pays).map(({ agent }) => agent);
  if (paying.length > 0) return `On average, ${listed(paying)} ${paying.length > 1 ? 'pay' : 'pays'}.`;
  if (average[0].gain === null) return 'No average gain can be given, because the optimum is 0.';
  if (average[0].low === null) return 'One trial cannot show whether a strategy pays on average.';
  return average.length === 1
    ? `On average, ${average[0].agent} was not found to pay.`
    : `On average, none of the ${average.length} strategies tried was found to pay.`;
}

function hindsightAnswer({ traders, reports, profitable, maxGain }: Hindsight): string {
  return profitable === 0
    ? `With hindsight, the audit searched ${plural(traders, 'trader')} for a lie that pays: none found in ${plural(reports, 'report')}.`
    : `With hindsight, ${count(profitable)} of the ${plural(traders, 'trader')} searched could have gained by a lie, by up to ${amount(maxGain)}.`;
}

function verdict({ pays, low, high }: AverageGain): string {
  if (low === null || high === null) return 'cannot tell';
  if (low === 0 && high === 0) return 'told no lie';
  return pays ? 'pays' : high < 0 ? 'loses' : 'no clear effect';
}

/** One ruinous lie would squeeze all the other intervals into a dot, so those get a closer view. */
function gainCharts(rows: readonly AverageGain[]): Chart[] {
  const chart = (name: string, title: string, shown: readonly AverageGain[]): Chart => ({
    type: 'intervals',
    name,
    title,
    axis: { title: 'Gain per deviating trader, as a share of the optimum per trader' },
    reference: 0,
    rows: shown.map(({ agent, gain, low, high }) => ({ label: agent, value: gain, low, high })),
  });
  const reach = ({ gain, low, high }: AverageGain): number =>
    Math.max(...[gain, low, high].map((end) => Math.abs(end ?? 0)));
  const farthest = Math.max(...rows.map(reach));
  const near = rows.filter((row) => reach(row) < farthest / 10);
  const whole = chart('average', "Each strategy's gain over the truth", rows);
  return near.some((row) => reach(row) > 0)
    ? [whole, chart('average-near-zero', 'A closer view of those near zero', near)]
    : [whole];
}

function averageSection({ average, config }: AuditResult): Section {
  const title = 'Does a strategy pay on average?';
  const { trials, traders, low } = average[0];
  if (trials === 0) return { title, paragraphs: [NO_OPTIMUM] };
  const rows = average.toSorted((a, b) => (b.gain ?? 0) - (a.gain ?? 0));
  const notes = [
    'The gain is per deviating trader, as a share of the optimum per trader: +0.1000 is a tenth of what a ' +
      'trader would get if the best possible surplus were shared out equally. ' +
      (low === null
        ? 'An interval needs at least two trials: raise --trials.'
        : 'Low and high bound it, with 95% confidence for all the strategies together. A strategy pays only if low is above 0.'),
    'The command "chainmarket list" says what each built-in strategy does.',
  ];
  if (trials < config.trials)
    notes.push(`Left out: ${plural(config.trials - trials, 'trial')} with an optimum of 0.`);
  for (const { agent, faults, firstFault } of rows) {
    if (faults > 0) notes.push(`${agent} sent ${plural(faults, 'invalid order')}. The first: ${firstFault}`);
  }
  return {
    title,
    paragraphs: [
      (config.share > FEW
        ? `${percent(config.share)} of the traders at a time followed each strategy: `
        : 'A few traders at a time followed each strategy, while all the others told the truth: ') +
        `${plural(traders, 'trader')} in ${plural(trials, 'trial')}. Each is compared with what the truth ` +
        'gets it in the same market, with the same luck.',
    ],
    charts: gainCharts(rows),
    table: {
      name: 'average',
      columns: [
        { title: 'strategy' },
        { title: 'verdict' },
        ...['gain', 'low', 'high'].map((name) => ({ title: name, format: 'signed-share' as const })),
      ],
      rows: rows.map((row) => [row.agent, verdict(row), row.gain, row.low, row.high]),
    },
    notes,
  };
}

function findingsTable({ findings }: Hindsight, config: AuditConfig): Table {
  const fields = ['arrival', 'departure', 'value'] as const;
  const inSearch = <Item>(item: Item): Item[] => (config.market.source === 'search' ? [item] : []);
  const claimed = fields.map((field) => `claimed ${field}`);
  return {
    name: 'findings',
    reportOnly: true,
    columns: ['trader', 'gain', 'side', ...fields, ...claimed, ...inSearch('market')].map((title) => ({
      title,
    })),
    rows: findings.map(({ market, trader, claim, gain }) => [
      trader.id,
      gain,
      trader.side,
      ...[trader, claim].flatMap((type) => fields.map((field) => type[field])),
      ...inSearch(market),
    ]),
  };
}

function largestText({ trader, gain }: AuditFinding): string {
  const worth = trader.side === 'buyer' ? 'a buyer whose value' : 'a seller whose cost';
  return `The largest, ${amount(gain)}, is that of ${worth} is ${amount(trader.value)}.`;
}

function caveats({ replay, cutShort, trades, traders, profitable, findings }: Hindsight): string[] {
  const slow = 'so every replay began at the opening of the market, which is slow in a long one.';
  return [
    replay === 'unforkable' && `The mechanism cannot be forked, ${slow} See forkable() in the SDK.`,
    replay === 'faulty-fork' &&
      `The mechanism's forks did not behave like the original, ${slow} Check its stateless() and forkable().`,
    cutShort > 0 && `For ${plural(cutShort, 'trader')} there were too many possible reports to try them all.`,
    profitable > findings.length && `The result lists the ${findings.length} largest gains.`,
    trades === 0 && traders > 0 && 'Nobody traded when everybody told the truth.',
  ].filter((caveat) => caveat !== false);
}

function hindsightSection({ hindsight, config }: AuditResult, saved: boolean): Section {
  const { traders, population, amongFirst, reports, profitable, findings, examples } = hindsight;
  const pool = amongFirst === null ? '' : `, drawn from the first ${count(amongFirst)} to arrive`;
  const who =
    traders === population
      ? `all ${plural(traders, 'trader')}`
      : `a random sample of ${count(traders)} of the ${count(population)} traders${pool} (--sample sets its size)`;
  const outcome =
    profitable === 0
      ? `Lies that pay: none found in ${plural(reports, 'report')}. That is evidence, not proof` +
        (config.market.source === 'search'
          ? '.'
          : ': some faults show only in markets of other shapes, so try --search 1000 too.')
      : `${plural(profitable, 'trader')} could have gained, and a replay of the whole market confirmed each gain. ` +
        `${largestText(findings[0])} ` +
        "Choosing such a lie can take knowledge of the others' orders and of the lotteries, so it need not pay on average." +
        (examples.length > 0 && !saved
          ? ' Add --out DIR to save the examples as files that you can replay.'
          : '');
  return {
    title: 'Could anybody have gained, with hindsight?',
    paragraphs: [
      `The search took ${who}, one at a time, and tried later arrivals, other departures and other values: ` +
        `${plural(reports, 'false report')} in all.`,
      outcome,
      ...caveats(hindsight),
    ],
    table: profitable > 0 ? findingsTable(hindsight, config) : undefined,
  };
}

export function summarizeAudit(result: AuditResult, { out, mechanism }: Partial<Destination> = {}): Summary {
  const { config, average, hindsight } = result;
  const commands = (index: number): string[] | undefined =>
    out === undefined ? undefined : replayCommands(result, index, { out, mechanism });
  return {
    title: `Does lying pay under ${config.mechanism.label}?`,
    answer: `${averageAnswer(average)} ${hindsightAnswer(hindsight)}`,
    sections: [
      { title: 'What was audited', paragraphs: [`${config.mechanism.label}, with ${marketText(config)}.`] },
      averageSection(result),
      hindsightSection(result, out !== undefined),
      ...hindsight.examples.map((example, index) => exampleSection(example, index + 1, commands(index))),
    ],
  };
}
