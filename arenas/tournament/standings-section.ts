import { unnumbered } from '../../engine/configure.js';
import { namer } from '../common/plugins/names.js';
import { percent } from '../common/summary/format.js';
import { shareColumns, type Section } from '../common/summary/summary.js';
import { entrantName } from './named.js';
import type { MechanismResult, TournamentConfig, TournamentResult } from './result.js';
import type { Standing } from './standings.js';

/** Row numbers with runs joined: "1, 3–6". */
function rowRanges(rows: readonly number[]): string {
  const sorted = rows.toSorted((a, b) => a - b);
  const firsts = sorted.filter((row) => !sorted.includes(row - 1));
  const lasts = sorted.filter((row) => !sorted.includes(row + 1));
  return firsts.map((first, at) => (first === lasts[at] ? `${first}` : `${first}–${lasts[at]}`)).join(', ');
}

/** The longest runs of rows in which every two are tied, as their first and last row. */
export function tiedRuns(standings: readonly Pick<Standing, 'agent' | 'tiedWith'>[]): [number, number][] {
  const runs: [number, number][] = [];
  for (let first = 0, last = 0; first < standings.length; first++) {
    last = Math.max(first, last);
    const joins = (row: number): boolean =>
      standings.slice(first, row).every(({ agent }) => standings[row].tiedWith.includes(agent));
    while (last + 1 < standings.length && joins(last + 1)) last++;
    if (last > first && last !== runs.at(-1)?.[1]) runs.push([first, last]);
  }
  return runs;
}

function efficiencyNotes({ efficiency }: MechanismResult, { field }: TournamentConfig): string[] {
  const [allocative, net, revenue] = [efficiency.allocative, efficiency.net, efficiency.revenue].map(
    ({ mean }) => mean,
  );
  if (allocative === null || net === null || revenue === null) return [];
  return [
    `With ${field ? `${field.label} alone` : 'these entrants'}, the market's allocative efficiency is ${percent(allocative)}: ` +
      `${percent(net)} net, and ${percent(revenue)} revenue.`,
  ];
}

export function standingsSection(result: MechanismResult, config: TournamentConfig, suffix: string): Section {
  const { mechanism, standings } = result;
  const rowOf = (label: string): number => 1 + standings.findIndex(({ agent }) => agent === label);
  const ifSolo = <Item>(item: Item): Item[] => (config.solo ? [item] : []);
  const needsFiles = standings.some(({ agent, file }) => entrantName({ agent, file }, config) !== agent);
  const ifFiles = <Item>(item: Item): Item[] => (needsFiles ? [item] : []);
  const ifLate = <Item>(item: Item): Item[] => (standings.some(({ latency }) => latency) ? [item] : []);
  const title = `Standings under ${namer(config.mechanisms)(mechanism)}`;
  return {
    title,
    charts: [
      {
        type: 'intervals',
        name: `standings${suffix}`,
        title,
        axis: { title: 'Score, with its 95% interval' },
        rows: standings.map(({ mean, low, high, ...row }) => ({
          label: entrantName(row, config),
          value: mean,
          low,
          high,
        })),
        ties: tiedRuns(standings),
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
      rows: standings.map((row, at) => [
        ...[
          at + 1,
          row.agent,
          ...ifFiles(row.file ?? ''),
          ...ifLate(row.latency ?? 0),
          row.mean,
          row.low,
          row.high,
          rowRanges(row.tiedWith.map(rowOf)),
        ],
        ...[row.traded, row.wait, row.faults, row.asBuyer, row.asSeller, ...ifSolo(row.harm)],
      ]),
    },
    notes: [
      ...efficiencyNotes(result, config),
      ...standings.flatMap((row) =>
        row.firstFault ? [`First fault of ${entrantName(row, config)}. ${row.firstFault}`] : [],
      ),
    ],
  };
}

/** Every entrant's place under every mechanism, the best on average first. */
export function placesSection({ config, results, disqualified }: TournamentResult): Section {
  const nameOf = namer(config.mechanisms);
  const rows = config.agents.map(({ label, file, latency }, at) => {
    const isSame = (other: string, otherFile: string | null): boolean =>
      otherFile === file && unnumbered(other) === unnumbered(label);
    const copy = config.agents.slice(0, at).filter((other) => isSame(other.label, other.file)).length;
    const places = results.map(({ standings }) => {
      const copies = standings.filter((row) => isSame(row.agent, row.file));
      const own = copies.sort((a, b) => a.agent.localeCompare(b.agent, 'en', { numeric: true })).at(copy);
      if (!own) return { place: config.agents.length + 1, text: 'out' };
      const placeOf = ({ mean }: Standing): number => 1 + standings.findIndex((row) => row.mean === mean);
      const tied = [own, ...standings.filter(({ agent }) => own.tiedWith.includes(agent))].map(placeOf);
      const [best, worst] = [Math.min(...tied), Math.max(...tied)];
      const range = best < worst ? ` (${best}–${worst})` : '';
      return { place: placeOf(own), text: `${placeOf(own)}${range}` };
    });
    return {
      name: entrantName({ agent: label, file, latency }, config),
      places,
      sum: places.reduce((sum, { place }) => sum + place, 0),
    };
  });
  const unloadable = disqualified.filter(({ mechanism }) => mechanism === null);
  return {
    title: 'Places',
    table: {
      name: 'places',
      columns: [{ title: 'agent' }, ...results.map(({ mechanism }) => ({ title: nameOf(mechanism) }))],
      rows: rows
        .sort((a, b) => a.sum - b.sum)
        .map(({ name, places }) => [name, ...places.map(({ text }) => text)])
        .concat(unloadable.map(({ agent }) => [agent, ...results.map(() => 'out')])),
    },
    notes: [
      'Places are by score. In brackets are the best and the worst place among the entrants that it is tied with. ' +
        'An entrant that is out was disqualified under that mechanism.',
    ],
  };
}
