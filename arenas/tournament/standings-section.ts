import { namer, nameAmong } from '../report/plugin-names.js';
import { percent } from '../core/format.js';
import { shareColumns, type Section } from '../report/summary.js';
import { pairsOf } from '../core/differences.js';
import type { PlayedEntrants } from './play-entrants.js';
import type { MechanismResult, TournamentConfig } from './result.js';
import type { Standing } from './standings.js';

/** Ranks with runs joined: "1, 3–6". */
function rankRanges(rows: readonly number[]): string {
  const sorted = [...new Set(rows)].sort((a, b) => a - b);
  const firsts = sorted.filter((row) => !sorted.includes(row - 1));
  const lasts = sorted.filter((row) => !sorted.includes(row + 1));
  return firsts.map((first, at) => (first === lasts[at] ? `${first}` : `${first}–${lasts[at]}`)).join(', ');
}

/** Equal scores share a rank. */
const rankOf = ({ mean }: Standing, standings: readonly Standing[]): number =>
  1 + standings.findIndex((row) => row.mean === mean);

/** Groups of rows in which every two are tied. Every tied pair is in at least one. */
export function tiedGroups(standings: readonly Pick<Standing, 'agent' | 'tiedWith'>[]): number[][] {
  const rows = [...standings.keys()];
  const areTied = (row: number, other: number): boolean =>
    standings[row].tiedWith.includes(standings[other].agent);
  const groups: number[][] = [];
  for (const [first, second] of pairsOf(rows.length)) {
    if (!areTied(first, second) || groups.some((group) => group.includes(first) && group.includes(second)))
      continue;
    const group = [first, second];
    for (const row of [...rows.slice(first), ...rows.slice(0, first).reverse()])
      if (group.every((member) => areTied(row, member))) group.push(row);
    groups.push(group.sort((a, b) => a - b));
  }
  return groups;
}

function efficiencyNotes({ efficiency }: MechanismResult, { field }: TournamentConfig): string[] {
  const [allocative, net, revenue] = [efficiency.allocative, efficiency.net, efficiency.revenue].map(
    ({ mean }) => mean,
  );
  if (allocative === null || net === null || revenue === null) return [];
  return [
    `With ${field ? `${field.label} acting for all the traders` : 'the traders shared equally among these entrants'}, the market's allocative efficiency is ${percent(allocative)}: ` +
      `${percent(net)} net, and ${percent(revenue)} revenue.`,
  ];
}

/** @param named - The same result, with the names that a reader is shown in place of labels. */
export function standingsSection(
  result: MechanismResult,
  named: MechanismResult,
  config: TournamentConfig,
  suffix: string,
): Section {
  const { standings } = result;
  const rankByLabel = (label: string): number =>
    rankOf(
      standings.find(({ agent }) => agent === label)!,
      standings,
    );
  const ifSolo = <Item>(item: Item): Item[] => (config.solo ? [item] : []);
  const needsFiles = standings.some(
    ({ file }, at) => file !== null && named.standings[at].agent.includes(` (${file})`),
  );
  const ifFiles = <Item>(item: Item): Item[] => (needsFiles ? [item] : []);
  const ifLate = <Item>(item: Item): Item[] => (standings.some(({ latency }) => latency) ? [item] : []);
  const title = `Standings under ${named.mechanism}`;
  return {
    title,
    charts: [
      {
        type: 'intervals',
        name: `standings${suffix}`,
        title,
        axis: { title: 'Score, with its 95% interval' },
        rows: named.standings.map(({ agent, mean, low, high }) => ({
          label: agent,
          value: mean,
          low,
          high,
        })),
        ties: tiedGroups(standings),
      },
    ],
    table: {
      name: `standings${suffix}`,
      columns: [
        { title: 'rank', format: 'count' },
        { title: 'agent' },
        ...ifFiles({ title: 'file' }),
        ...ifLate({ title: 'latency' }),
        ...shareColumns('score', 'low', 'high'),
        { title: 'tied with' },
        { title: 'traded', format: 'percent' },
        { title: 'wait', format: 'share' },
        { title: 'faults', format: 'count' },
        { title: 'as buyer', format: 'rough-share' },
        { title: 'as seller', format: 'rough-share' },
        ...ifSolo({ title: 'harm', format: 'percent' } as const),
      ],
      rows: standings.map((row) => [
        ...[
          rankOf(row, standings),
          row.agent,
          ...ifFiles(row.file ?? ''),
          ...ifLate(row.latency ?? 0),
          row.mean,
          row.low,
          row.high,
          rankRanges(row.tiedWith.map(rankByLabel)),
        ],
        ...[row.traded, row.wait, row.faults, row.asBuyer, row.asSeller, ...ifSolo(row.harm)],
      ]),
    },
    notes: [
      ...efficiencyNotes(result, config),
      ...named.standings.flatMap((row) =>
        row.firstFault ? [`First fault of ${row.agent}. ${row.firstFault}`] : [],
      ),
    ],
  };
}

/** Every entrant's place under every mechanism, the best on average first. */
export function placesSection(
  config: TournamentConfig,
  played: readonly PlayedEntrants[],
  unloadable: readonly string[],
): Section {
  const nameOf = namer(config.mechanisms);
  const results = played.map(({ result }) => result);
  const rows = config.agents.map((entered) => {
    const places = played.map(({ result: { standings }, entrants }) => {
      const label = entrants.find(({ id }) => id === entered.label)?.config.label;
      const own = standings.find(({ agent }) => agent === label);
      if (!own) return { place: config.agents.length + 1, text: 'out' };
      const placeOf = (row: Standing): number => rankOf(row, standings);
      const tied = [own, ...standings.filter(({ agent }) => own.tiedWith.includes(agent))].map(placeOf);
      const [best, worst] = [Math.min(...tied), Math.max(...tied)];
      const range = best < worst ? ` (${best}–${worst})` : '';
      return { place: placeOf(own), text: `${placeOf(own)}${range}` };
    });
    return {
      name: nameAmong(entered, config.agents),
      places,
      sum: places.reduce((sum, { place }) => sum + place, 0),
    };
  });
  return {
    title: 'Places',
    table: {
      name: 'places',
      columns: [{ title: 'agent' }, ...results.map(({ mechanism }) => ({ title: nameOf(mechanism) }))],
      rows: rows
        .sort((a, b) => a.sum - b.sum)
        .map(({ name, places }) => [name, ...places.map(({ text }) => text)])
        .concat(unloadable.map((agent) => [agent, ...results.map(() => 'out')])),
    },
    notes: [
      'Places are by score. In brackets are the best and the worst place among the entrants that it is tied with. ' +
        'An entrant that is out was disqualified under that mechanism.',
    ],
  };
}
