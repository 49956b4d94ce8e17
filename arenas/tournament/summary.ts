import { describeMarket, describeSample } from '../core/markets/source.js';
import { groupsOf } from '../report/notices/play-evidence.js';
import { count, listed, plural, share } from '../core/format.js';
import {
  shareColumns,
  type Cell,
  type Section,
  type Summary,
  type Table,
  NO_OPTIMUM,
} from '../report/summary.js';
import type { Difference } from '../core/differences.js';
import type { Disqualification } from './entrants.js';
import { evolutionSection } from './evolution-summary.js';
import type { HeadToHead } from './head-to-head.js';
import type { MechanismResult, TournamentConfig, TournamentResult } from './result.js';
import { soloCount } from './solo-trial.js';
import { placesSection, standingsSection } from './standings-section.js';
import { TRIAL_COLUMNS, type PlayedEntrants } from './play-entrants.js';
import { namer } from '../report/plugin-names.js';

/** A mechanism's result with every label replaced by the name that a reader is shown. */
function withNames({ result, entrants }: PlayedEntrants, config: TournamentConfig): MechanismResult {
  const { standings, headToHead, evolution } = result;
  const nameOf = namer(config.agents);
  const named = (label: string): string =>
    nameOf(entrants.find((entrant) => entrant.config.label === label)!.id);
  const namedPairs = (pairs: readonly Difference[]): Difference[] =>
    pairs.map((pair) => ({ ...pair, agent: named(pair.agent), versus: named(pair.versus) }));
  return {
    ...result,
    mechanism: namer(config.mechanisms)(result.mechanism),
    standings: standings.map((row) => ({
      ...row,
      agent: named(row.agent),
      tiedWith: row.tiedWith.map(named),
    })),
    differences: namedPairs(result.differences),
    headToHead: headToHead && {
      ...headToHead,
      agents: headToHead.agents.map(named),
      differences: namedPairs(headToHead.differences),
    },
    evolution: evolution && { ...evolution, agents: evolution.agents.map(named) },
  };
}

/** Whether more trials might break a tie for first place. They cannot part entrants who score the same in each. */
const isOpenTie = ({ standings, differences }: MechanismResult): boolean =>
  differences.some(
    ({ agent, significant, low, high }) =>
      agent === standings[0].agent && !significant && (low !== 0 || high !== 0),
  );

function verdict(result: MechanismResult): string {
  const { mechanism, standings, scoredTrials } = result;
  const [best] = standings;
  if (!best) return `Under ${mechanism}, no entrant is left.`;
  if (best.mean === null) return `Under ${mechanism}, nobody has a score.`;
  const score = `a score of ${share(best.mean)}`;
  if (standings.length === 1) return `Under ${mechanism}, ${best.agent} has ${score}.`;
  if (best.tiedWith.length === 0) return `Under ${mechanism}, ${best.agent} wins with ${score}.`;
  const rivals = best.tiedWith.length > 4 ? plural(best.tiedWith.length, 'other') : listed(best.tiedWith);
  const why = isOpenTie(result)
    ? `these ${count(scoredTrials)} trials could not tell them apart`
    : 'they scored the same in every trial';
  const doubt = scoredTrials > 1 ? `is tied with ${rivals}: ${why}` : 'one trial cannot tell skill from luck';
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

function headToHeadSections(mechanism: string, headToHead: HeadToHead, suffix: string): Section[] {
  const { agents, matrix, differences } = headToHead;
  const leadsTitle = `Head-to-head leads under ${mechanism}`;
  const leads = matrix.map((row, at) =>
    row.map((score, other) => (score === null ? null : score - (matrix[other][at] ?? 0))),
  );
  const chart = {
    type: 'matrix',
    name: `head-to-head${suffix}`,
    title: leadsTitle,
    rowTitle: 'Agent',
    columnTitle: 'Opponent',
    valueTitle: "The agent's score less its opponent's",
    labels: agents,
    cells: leads,
  } as const;
  const table = {
    name: `head-to-head${suffix}`,
    columns: [{ title: 'agent' }, ...shareColumns(...agents)],
    rows: matrix.map((row, at) => [agents[at], ...row]),
  };
  return [
    {
      title: `Head-to-head scores under ${mechanism}`,
      table,
      notes: ["Each cell is the score of the row's agent when it plays only against the column's."],
    },
    { title: leadsTitle, charts: [chart], table: differenceTable(`leads${suffix}`, differences) },
  ];
}

function mechanismSections(
  result: MechanismResult,
  named: MechanismResult,
  config: TournamentConfig,
  suffix: string,
): Section[] {
  const { mechanism, standings, differences, headToHead, evolution } = named;
  if (standings.length === 0) return [];
  const sections = [standingsSection(result, named, config, suffix)];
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
  const cases = groupsOf(disqualified, ({ agent, file, problem }) => JSON.stringify([agent, file, problem]));
  return cases.map((entries) => {
    const [{ agent, file, problem, trace }] = entries;
    const mechanisms = entries.flatMap(({ mechanism }) => mechanism ?? []);
    const how = mechanisms.length > 0 ? `It broke under ${listed(mechanisms)}` : 'It failed to load';
    return {
      title: `Disqualified: ${agent}${file && file !== agent ? ` (${file})` : ''}`,
      paragraphs: [`${how}: ${problem}`],
      verbatim: trace,
    };
  });
}

function scoreText(result: TournamentResult): string {
  const { field, share } = result.config;
  if (!field || share === null) {
    return "A score is the true utility of an entrant's traders, times the number of entrants, over the optimum.";
  }
  return (
    `Each entrant played its own copy of the market, in which it acted for ${describeSample(result, (all) => soloCount(all, share))}. ` +
    (result.holders === 1 ? '' : `All entrants got the same ones, and ${field.label} acted for the rest. `) +
    "A score is its traders' true utility, scaled up to the whole market, over the optimum. " +
    'Harm is the share of their utility that the other traders lose by its presence.'
  );
}

function methodSection(result: TournamentResult, trialRows: readonly Cell[][]): Section {
  const { config, results } = result;
  const scored = Math.max(...results.map(({ scoredTrials }) => scoredTrials));
  const unscored = scored > 0 ? config.trials - scored : 0;
  return {
    title: 'How to read this',
    paragraphs: [
      `${plural(config.trials, 'trial')} of ${describeMarket(config.market)}, seed ${config.seed}.` +
        (unscored > 0 ? ` The scores leave out ${plural(unscored, 'trial')} with an optimum of 0.` : ''),
      `${scoreText(result)} Low and high bound a score's 95% interval, and its parts as buyer and as seller add up to it. ` +
        'Two ranks are tied unless their paired difference is ' +
        'significant, corrected for the number of pairs. Wait is in periods, from arrival to match.' +
        (config.agents.some(({ latency }) => latency)
          ? " Latency is how many periods late an entrant's orders reach the market."
          : ''),
    ],
    download: {
      what: "Each trial's scores",
      table: { name: 'trials', columns: TRIAL_COLUMNS.map((title) => ({ title })), rows: trialRows },
    },
  };
}

export function summarizeTournament(result: TournamentResult, played: readonly PlayedEntrants[]): Summary {
  const { config, disqualified } = result;
  const results = played.map((one) => withNames(one, config));
  const unloadable = disqualified.flatMap(({ agent, mechanism }) => (mechanism === null ? agent : []));
  const ids = new Set(played.flatMap((one) => [...one.disqualified.keys()]));
  const broken = [...new Set([...unloadable, ...[...ids].map(namer(config.agents))])];
  const noOptimum = results.some(({ standings, scoredTrials }) => standings.length > 0 && scoredTrials === 0);
  return {
    title: 'Tournament',
    answer: [
      ...results.map(verdict),
      ...(results.some(isOpenTie)
        ? [`One may still be better. To find out, try --trials ${Math.max(20, 5 * config.trials)}.`]
        : []),
      ...(noOptimum ? [NO_OPTIMUM] : []),
      ...(broken.length > 0 ? [`Disqualified: ${listed(broken)}.`] : []),
    ].join(' '),
    sections: [
      ...(results.length > 1 ? [placesSection(config, played, unloadable)] : []),
      ...result.results.flatMap((one, at) =>
        mechanismSections(one, results[at], config, results.length > 1 ? `-${at + 1}` : ''),
      ),
      ...disqualifiedSections(disqualified),
      methodSection(
        result,
        played.flatMap(({ trialRows }) => trialRows),
      ),
    ],
  };
}
