import { amount, count, plural } from '../../core/format.js';
import type { Cell, Column, Section, Table } from '../../report/summary.js';
import { gainText } from '../examples/wording.js';
import { marketCounts } from '../markets.js';
import type { AuditConfig, AuditFinding, AuditResult, Hindsight } from '../result.js';
import type { Claim } from '../../core/lies/lie.js';
import {
  ANSWERED_BY,
  foundLie,
  isUntested,
  searchesOf,
  type Question,
  type SearchName,
} from '../searches.js';

const FIELDS = ['arrival', 'departure', 'value'] as const;

const largestOf = (searches: readonly Hindsight[]): AuditFinding =>
  searches.flatMap(({ findings }) => findings.slice(0, 1)).reduce((a, b) => (b.gain > a.gain ? b : a));

/** A percentage with two significant digits, so that a small share is not shown as 0. */
const roughPercent = (share: number): string => `${amount(Number((100 * share).toPrecision(2)))}%`;

const OPENINGS = { hindsight: 'With hindsight', shill: 'With a shill', pair: 'With a partner' };

/** The counts behind the answer to a question that was asked. */
export function searchCounts(result: AuditResult, question: Question): string[] {
  const searches = searchesOf(result, ANSWERED_BY[question]);
  const [first, second] = searches;
  const likeliest = second?.traders > 0 ? second : undefined;
  const among = (field: 'traded' | 'profitable'): string =>
    `${count(first[field])} of the ${plural(first.traders, 'trader')} ` +
    (likeliest
      ? `${result.config.market.source === 'search' ? 'searched' : 'sampled'} and ${count(likeliest[field])} of the ${count(likeliest.traders)} targeted`
      : 'searched');
  const opening = OPENINGS[question];
  if (isUntested(result, question)) return [`${opening}: not tested, because ${among('traded')} traded.`];
  if (!foundLie(result, question)) {
    const reports = searches.reduce((sum, search) => sum + search.reports, 0);
    const unsearched =
      first.traders < first.population ? [`There are ${count(first.population)} traders in all.`] : [];
    return [
      `${opening}, the audit looked for a lie that pays: none found in ${plural(reports, 'report')}, where ${among('traded')} traded.`,
      ...unsearched,
    ];
  }
  const gain = gainText(largestOf(searches), "that trader's");
  const found = `${opening}, ${among('profitable')} could have gained by a lie, by up to ${gain}.`;
  return question === 'hindsight' ? [found, `When all told the truth, ${among('traded')} traded.`] : [found];
}

function findingsTable(name: SearchName, { findings }: Hindsight, config: AuditConfig): Table {
  const titles = (prefix: string): string[] => FIELDS.map((field) => prefix + field);
  const cells = (claim: Claim): Cell[] => FIELDS.map((field) => claim[field]);
  const inSearch = <Item>(item: Item): Item[] => (config.market.source === 'search' ? [item] : []);
  const rest = {
    shill: ['shill side', ...titles('shill ')],
    pair: [...titles('claimed '), 'partner', ...titles("partner's claimed ")],
  };
  const columns: Column[] = [
    ...['trader', 'gain', 'side', ...FIELDS],
    ...(name === 'shill' || name === 'pair' ? rest[name] : titles('claimed ')),
    ...inSearch('market'),
  ].map((title) => ({ title }));
  return {
    name: name === 'hindsight' ? 'findings' : `${name}-findings`,
    reportOnly: true,
    columns: [...columns, { title: 'gain / value', format: 'share' }],
    rows: findings.map(({ market, trader, claim, gain, gainShare, shill, partner }) => [
      trader.id,
      gain,
      trader.side,
      ...cells(trader),
      ...(shill ? [shill.order.side, ...cells(shill.order)] : cells(claim)),
      ...(partner ? [partner.trader.id, ...cells(partner.claim)] : []),
      ...inSearch(market),
      gainShare,
    ]),
  };
}

const LIKELIEST = 'those who traded, nearly traded, or had a partner within reach';

function whoText(
  name: SearchName,
  { traders, population, amongFirst }: Hindsight,
  config: AuditConfig,
): string {
  if (name !== 'targeted' && traders === population) return `all ${plural(traders, 'trader')}`;
  const some = `${count(traders)} of the ${plural(population, 'trader')}`;
  if (name !== 'hindsight') return `${some}, from among ${LIKELIEST}`;
  if (marketCounts(config.market).larger > 0 && config.sample === null) {
    return `${some}: all of each small market, and a random sample of each larger one`;
  }
  const pool = amongFirst === null ? '' : `, drawn from the first ${count(amongFirst)} to arrive`;
  return `a random sample of ${some}${pool}`;
}

const ALONE = 'later arrivals, other departures and other values';
const PARTS: Readonly<Record<SearchName, { title: string; tried: string }>> = {
  hindsight: { title: 'Could anybody have gained, with hindsight?', tried: ALONE },
  targeted: { title: 'Could those likeliest to gain have done so?', tried: ALONE },
  shill: {
    title: 'Could anybody have gained by a shill?',
    tried: "one more bid or ask under a second id, whose trade counts as the owner's",
  },
  pair: {
    title: 'Could two traders have gained together?',
    tried: 'joint lies with another trader who is close in time, scored by the sum of their utilities',
  },
};

function outcomeText(search: Hindsight, name: SearchName, result: AuditResult): string {
  const { profitable, reports, findings } = search;
  if (profitable > 0) {
    const { trader } = findings[0];
    const worth = trader.side === 'buyer' ? 'a buyer whose value' : 'a seller whose cost';
    return (
      `${plural(profitable, 'trader')} could have gained, and a replay of the whole market confirmed each gain. ` +
      `The largest, ${gainText(findings[0])}, is that of ${worth} is ${amount(trader.value)}` +
      (name === 'pair' ? ', with its partner.' : '.')
    );
  }
  const question = name === 'targeted' ? 'hindsight' : name;
  if (foundLie(result, question))
    return 'No lie paid for these traders, but the other search found one that does.';
  if (isUntested(result, question)) return 'No lie paid, but too few of them traded for that to be a test.';
  const advice =
    name !== 'hindsight' || result.config.market.source === 'search'
      ? '.'
      : ': some faults show only in markets of other shapes, so try --search 100 too.';
  return `Lies that pay: none found in ${plural(reports, 'report')}. That is evidence, not proof${advice}`;
}

function remarks(search: Hindsight, name: SearchName, saved: boolean): string[] {
  const { traders, population, profitable, profitableShare, findings, examples, replay } = search;
  const { low = null, high = null } = profitableShare ?? {};
  const first = name === 'hindsight';
  return [
    traders < population &&
      low !== null &&
      high !== null &&
      `With 95% confidence, the search would find a gain for ${roughPercent(low)} to ${roughPercent(high)} of all the traders.`,
    first && traders < population && 'To search more of them, raise --sample.',
    first &&
      profitable > 0 &&
      "Choosing such a lie can take knowledge of the others' orders and of the lotteries, so it need not pay on average.",
    profitable > findings.length && `The result lists the ${findings.length} largest gains.`,
    first &&
      replay === 'unforkable' &&
      'The mechanism cannot be forked, so every replay began at the opening of the market, which is slow in a ' +
        'long one. See forkable() in the SDK.',
    first &&
      examples.length > 0 &&
      !saved &&
      'Add --out DIR to save the examples as files that you can replay.',
  ].filter((remark) => remark !== false);
}

export function searchSection(result: AuditResult, name: SearchName, saved: boolean): Section[] {
  const search = result[name];
  if (!search) return [];
  const { title, tried } = PARTS[name];
  const said = remarks(search, name, saved);
  return [
    {
      title,
      paragraphs: [
        `The search took ${whoText(name, search, result.config)}. When all told the truth, ${count(search.traded)} ` +
          `of them traded. For one trader at a time, it tried ${tried}: ${plural(search.reports, 'false report')} in all.`,
        outcomeText(search, name, result),
        ...(said.length > 0 ? [said.join(' ')] : []),
      ],
      table: search.profitable > 0 ? findingsTable(name, search, result.config) : undefined,
    },
  ];
}
