import { describeMarket } from '../market-source.js';
import { listed, percent, plural, share } from '../report/format.js';
import type { Column, Section, Summary, Table } from '../report/summary.js';
import { NO_OPTIMUM } from '../run/summary.js';
import type { Difference } from './differences.js';
import type { Disqualification } from './entrants.js';
import { evolutionSection } from './evolution-summary.js';
import type { HeadToHead } from './head-to-head.js';
import type { MechanismResult, TournamentResult } from './tournament.js';

const shareColumns = (...titles: string[]): Column[] => titles.map((title) => ({ title, format: 'share' }));

function verdict({ mechanism, standings, scoredTrials }: MechanismResult): string {
  const [best] = standings;
  if (!best) return `Under ${mechanism}, no entrant is left.`;
  if (best.mean === null) return `Under ${mechanism}, nobody has a score.`;
  const score = `a score of ${share(best.mean)}`;
  if (standings.length === 1) return `Under ${mechanism}, ${best.agent} has ${score}.`;
  if (best.tiedWith.length === 0) return `Under ${mechanism}, ${best.agent} wins with ${score}.`;
  const rivals = best.tiedWith.length > 4 ? plural(best.tiedWith.length, 'other') : listed(best.tiedWith);
  const doubt = scoredTrials > 1 ? `is tied with ${rivals}` : 'one trial cannot tell skill from luck';
  return standings[1].mean === best.mean
    ? `Under ${mechanism}, ${best.agent} has ${score}, and ${doubt}.`
    : `Under ${mechanism}, ${best.agent} leads with ${score}, but ${doubt}.`;
}

function differenceTable(name: string, differences: readonly Difference[]): Table {
  return {
    name,
    reportOnly: true,
    columns: [
      { title: 'agent' },
      { title: 'versus' },
      ...shareColumns('lead', 'low', 'high'),
      { title: 'tied' },
    ],
    rows: differences.map(({ agent, versus, mean, low, high, significant }) => [
      agent,
      versus,
      mean,
      low,
      high,
      significant ? 'no' : 'yes',
    ]),
  };
}

/** Row numbers with runs joined: "1, 3–6". */
function rowRanges(rows: readonly number[]): string {
  const sorted = rows.toSorted((a, b) => a - b);
  const firsts = sorted.filter((row) => !sorted.includes(row - 1));
  const lasts = sorted.filter((row) => !sorted.includes(row + 1));
  return firsts.map((first, at) => (first === lasts[at] ? `${first}` : `${first}–${lasts[at]}`)).join(', ');
}

function standingsSection(result: MechanismResult, suffix: string): Section {
  const { mechanism, standings, efficiency } = result;
  const rowOf = (label: string): number => 1 + standings.findIndex(({ agent }) => agent === label);
  const needsFiles = standings.some(({ agent, file }) => file !== null && /#\d+$/.test(agent));
  const [allocative, net, revenue] = [
    efficiency.allocative.mean,
    efficiency.net.mean,
    efficiency.revenue.mean,
  ];
  const title = `Standings under ${mechanism}`;
  return {
    title,
    charts: [
      {
        type: 'intervals',
        name: `standings${suffix}`,
        title,
        axis: { title: 'Score, with its 95% interval' },
        rows: standings.map(({ agent, mean, low, high }) => ({ label: agent, value: mean, low, high })),
      },
    ],
    table: {
      name: `standings${suffix}`,
      columns: [
        { title: 'rank', format: 'count' },
        { title: 'agent' },
        ...shareColumns('score', 'low', 'high'),
        { title: 'tied with' },
        { title: 'traded', format: 'percent' },
        { title: 'wait', format: 'share' },
        { title: 'faults', format: 'count' },
        ...(needsFiles ? [{ title: 'file' }] : []),
      ],
      rows: standings.map(({ agent, mean, low, high, tiedWith, traded, wait, faults, file }, at) => [
        at + 1,
        agent,
        mean,
        low,
        high,
        rowRanges(tiedWith.map(rowOf)),
        traded,
        wait,
        faults,
        ...(needsFiles ? [file ?? ''] : []),
      ]),
    },
    notes: [
      ...(allocative === null || net === null || revenue === null
        ? []
        : [
            `With this field, the market's allocative efficiency is ${percent(allocative)}: ` +
              `${percent(net)} net, and ${percent(revenue)} revenue.`,
          ]),
      ...standings.flatMap(({ agent, firstFault }) =>
        firstFault ? [`First fault of ${agent}. ${firstFault}`] : [],
      ),
    ],
  };
}

function headToHeadSections(mechanism: string, headToHead: HeadToHead, suffix: string): Section[] {
  const { agents, matrix, differences } = headToHead;
  const title = `Head to head under ${mechanism}`;
  const leads = matrix.map((row, at) =>
    row.map((score, other) => (score === null ? null : score - (matrix[other][at] ?? 0))),
  );
  const chart = {
    type: 'matrix',
    name: `head-to-head${suffix}`,
    title,
    rowTitle: 'Agent',
    columnTitle: 'Opponent',
    valueTitle: 'Lead in score',
    labels: agents,
    cells: leads,
  } as const;
  const table = {
    name: `head-to-head${suffix}`,
    columns: [{ title: 'agent' }, ...shareColumns(...agents)],
    rows: matrix.map((row, at) => [agents[at], ...row]),
  };
  return [
    { title, charts: [chart], table, notes: ["The table has each row's score when alone with the column."] },
    { title: `Leads when alone under ${mechanism}`, table: differenceTable(`leads${suffix}`, differences) },
  ];
}

function mechanismSections(result: MechanismResult, suffix: string): Section[] {
  const { mechanism, standings, differences, headToHead, evolution } = result;
  if (standings.length === 0) return [];
  const sections = [standingsSection(result, suffix)];
  if (differences.length > 0) {
    const table = differenceTable(`differences${suffix}`, differences);
    sections.push({ title: `Paired differences under ${mechanism}`, table });
    if (headToHead) sections.push(...headToHeadSections(mechanism, headToHead, suffix));
  }
  if (evolution?.trajectories.length) sections.push(evolutionSection(mechanism, evolution, suffix));
  return sections;
}

/** One section for each distinct way in which an entrant broke. */
function disqualifiedSections(disqualified: readonly Disqualification[]): Section[] {
  const cases = new Map<string, Disqualification[]>();
  for (const entry of disqualified) {
    const key = JSON.stringify([entry.agent, entry.file, entry.problem]);
    cases.set(key, [...(cases.get(key) ?? []), entry]);
  }
  return [...cases.values()].map((entries) => {
    const [{ agent, file, problem, trace }] = entries;
    const mechanisms = entries.flatMap(({ mechanism }) => mechanism ?? []);
    const how = mechanisms.length > 0 ? `It broke under ${listed(mechanisms)}` : 'It would not load';
    return {
      title: `Disqualified: ${agent}${file && file !== agent ? ` (${file})` : ''}`,
      paragraphs: [`${how}: ${problem}`],
      verbatim: trace,
    };
  });
}

function methodSection({ config, results }: TournamentResult): Section {
  const scored = Math.max(...results.map(({ scoredTrials }) => scoredTrials));
  const unscored = scored > 0 ? config.trials - scored : 0;
  return {
    title: 'How to read this',
    paragraphs: [
      `${plural(config.trials, 'trial')} of ${describeMarket(config.market)}, seed ${config.seed}.` +
        (unscored > 0 ? ` The scores leave out ${plural(unscored, 'trial')} with an optimum of 0.` : ''),
      "A score is the true utility of an entrant's traders, times the number of entrants, over the optimum. " +
        'Low and high bound its 95% interval. Two ranks are tied unless their paired difference is ' +
        'significant, corrected for the number of pairs. Wait is in periods, from arrival to match.',
    ],
  };
}

export function summarizeTournament(result: TournamentResult): Summary {
  const { results, disqualified } = result;
  const broken = [...new Set(disqualified.map(({ agent }) => agent))];
  const noOptimum = results.some(({ standings, scoredTrials }) => standings.length > 0 && scoredTrials === 0);
  return {
    title: 'Tournament',
    answer: [
      ...results.map(verdict),
      ...(noOptimum ? [NO_OPTIMUM] : []),
      ...(broken.length > 0 ? [`Disqualified: ${listed(broken)}.`] : []),
    ].join(' '),
    sections: [
      ...results.flatMap((one, at) => mechanismSections(one, results.length > 1 ? `-${at + 1}` : '')),
      ...disqualifiedSections(disqualified),
      methodSection(result),
    ],
  };
}
