import { describeMarket } from '../market-source.js';
import { amount, count, listed, plural } from '../report/format.js';
import type { Section, Summary, Table } from '../report/summary.js';
import { NO_OPTIMUM } from '../run/summary.js';
import { replayCommands, type Destination } from './example-files.js';
import { exampleSection } from './example-section.js';
import type { AuditConfig, AuditResult, AverageGain, Hindsight } from './result.js';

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
  const searched = `${plural(traders, 'trader')} searched`;
  return profitable === 0
    ? `With hindsight, a lie that pays was looked for among the ${searched}: none found in ${plural(reports, 'report')}.`
    : `With hindsight, ${count(profitable)} of the ${searched} could have gained by a lie, by up to ${amount(maxGain)}.`;
}

function verdict({ pays, low, high }: AverageGain): string {
  if (low === null || high === null) return 'cannot tell';
  if (low === 0 && high === 0) return 'told no lie';
  return pays ? 'pays' : high < 0 ? 'loses' : 'no clear effect';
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
  ];
  if (trials < config.trials)
    notes.push(`Left out: ${plural(config.trials - trials, 'trial')} with an optimum of 0.`);
  for (const { agent, faults, firstFault } of rows) {
    if (faults > 0) notes.push(`${agent} sent ${plural(faults, 'invalid order')}. The first: ${firstFault}`);
  }
  return {
    title,
    paragraphs: [
      `A few traders at a time followed each strategy, while all the others told the truth: ` +
        `${plural(traders, 'trader')} in ${plural(trials, 'trial')}. Each is compared with what the truth ` +
        'gets it in the same market, with the same luck.',
    ],
    charts: [
      {
        type: 'intervals',
        name: 'average',
        title: "Each strategy's gain over the truth",
        axis: { title: 'Gain per deviating trader, as a share of the optimum per trader' },
        reference: 0,
        rows: rows.map(({ agent, gain, low, high }) => ({ label: agent, value: gain, low, high })),
      },
    ],
    table: {
      name: 'average',
      columns: [
        { title: 'strategy' },
        ...['gain', 'low', 'high'].map((name) => ({ title: name, format: 'signed-share' as const })),
        ...['better off', 'worse off'].map((name) => ({ title: name, format: 'count' as const })),
        { title: 'verdict' },
      ],
      rows: rows.map((row) => [row.agent, row.gain, row.low, row.high, row.gained, row.lost, verdict(row)]),
    },
    notes,
  };
}

function findingsTable({ findings }: Hindsight): Table {
  const claimed = ['arrival', 'departure', 'value'] as const;
  const titles = [
    'market',
    'trader',
    'side',
    ...claimed,
    ...claimed.map((field) => `claimed ${field}`),
    'gain',
  ];
  return {
    name: 'findings',
    reportOnly: true,
    columns: titles.map((title) => ({ title })),
    rows: findings.map(({ market, trader, claim, gain }) => [
      market,
      trader.id,
      trader.side,
      ...[trader, claim].flatMap((type) => claimed.map((field) => type[field])),
      gain,
    ]),
  };
}

function caveats({ replay, cutShort, trades, traders }: Hindsight): string[] {
  const slow = 'so every replay began at the opening of the market, which is slow in a long one.';
  return [
    replay === 'unforkable' && `The mechanism cannot be forked, ${slow} See forkable() in the SDK.`,
    replay === 'faulty-fork' &&
      `The mechanism's forks did not behave like the original, ${slow} Check its stateless() and forkable().`,
    cutShort > 0 && `For ${plural(cutShort, 'trader')} there were too many possible reports to try them all.`,
    trades === 0 && traders > 0 && 'Nobody traded when everybody told the truth.',
  ].filter((caveat) => caveat !== false);
}

function hindsightSection({ hindsight, config }: AuditResult, saved: boolean): Section {
  const { traders, population, amongFirst, reports, profitable, examples } = hindsight;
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
          : ': faults show far more often in small markets, so try --search 1000.')
      : `${plural(profitable, 'trader')} could have gained, and a replay of the whole market confirmed each gain. ` +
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
    table: profitable > 0 ? findingsTable(hindsight) : undefined,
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
