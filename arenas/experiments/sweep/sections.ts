import type { Losses } from '../../../engine/index.js';
import { LOSSES } from '../../../engine/internal.js';
import { pairsOf } from '../../core/differences.js';
import { listed } from '../../core/format.js';
import { Sample } from '../../core/statistics.js';
import { LOSS_COLUMNS, LOSS_TERMS, lossChart, LOSSES_TITLE, lossNotes } from '../../report/losses.js';
import { shareColumns, type Cell, type Column, type Section } from '../../report/summary.js';
import { MOST_PANELS, thinned } from './charts.js';
import type { SweepConfig, SweepResult, SweepRow } from './result.js';

export const placeOf = ({ at }: Pick<SweepRow, 'at'>): string =>
  listed(Object.entries(at).map(([name, value]) => `${name} ${value}`));

export const axisColumns = ({ axes }: SweepConfig): Column[] => axes.map(({ name }) => ({ title: name }));

export const axisCells = ({ axes }: SweepConfig, { at }: Pick<SweepRow, 'at'>): Cell[] =>
  axes.map(({ name }) => at[name]).map((value) => (typeof value === 'boolean' ? String(value) : value));

function meanOf(numbers: readonly (number | null)[]): number | null {
  const sample = new Sample();
  for (const number of numbers) sample.add(number);
  return sample.mean;
}

export function lossSections({ config, rows }: SweepResult): Section[] {
  const measured = rows.filter((row): row is SweepRow & { losses: Losses } => row.losses !== undefined);
  if (measured.length === 0) return [];
  const groups = config.mechanisms.map(({ label }) => {
    const own = measured.filter(({ mechanism }) => mechanism === label);
    const mean = (loss: keyof Losses): number | null => meanOf(own.map(({ losses }) => losses[loss]));
    const [absent, refused, pricedOut, matching] = LOSSES.map(mean);
    const allocative = meanOf(own.map((row) => row.allocative));
    return { label, own, allocative, losses: { absent, refused, pricedOut, matching } };
  });
  const columns = [...shareColumns('allocative'), ...LOSS_COLUMNS];
  const cellsOf = ({ allocative, losses }: { allocative: number | null; losses: Losses }): Cell[] => [
    allocative,
    ...LOSSES.map((loss) => losses[loss]),
  ];
  const meanings = LOSSES.map((loss) => `"${LOSS_TERMS[loss].label}" when ${LOSS_TERMS[loss].meaning}`);
  const points = groups[0].own.length;
  const overall = {
    title: LOSSES_TITLE,
    paragraphs: [`Averaged over the sweep. Efficiency is lost as ${meanings.join('; ')}.`],
    charts: [lossChart({ name: 'losses', title: LOSSES_TITLE }, groups)],
    table: {
      name: 'mean-losses',
      columns: [{ title: 'mechanism' }, ...columns],
      rows: groups.map((group) => [group.label, ...cellsOf(group)]),
    },
    notes: lossNotes(measured.map(({ losses }) => losses)),
  };
  const byPoint = {
    title: 'Losses at each point',
    charts: (points > 1 ? groups : []).map(({ label, own }, place) =>
      lossChart(
        {
          name: `losses-${place + 1}`,
          title: points > MOST_PANELS ? `${label}, at ${MOST_PANELS} of the ${points} points` : label,
        },
        thinned(own).map((row) => ({ ...row, label: placeOf(row) })),
      ),
    ),
    table: {
      name: 'losses',
      reportOnly: points === 1,
      columns: [{ title: 'mechanism' }, ...axisColumns(config), ...columns],
      rows: measured.map((row) => [row.mechanism, ...axisCells(config, row), ...cellsOf(row)]),
    },
  };
  return [overall, byPoint];
}

export function differenceSections({ config, differences = [] }: SweepResult): Section[] {
  if (differences.length === 0) return [];
  const labels = config.mechanisms.map(({ label }) => label);
  const pairs = pairsOf(labels.length);
  const wins = (winner: string, loser: string): number =>
    differences.filter((one) => one.significant && one.mechanism === winner && one.versus === loser).length;
  const untested = differences.filter(({ low }) => low === null);
  const untestedOf = (pair: readonly string[]): number =>
    untested.filter(({ mechanism, versus }) => pair.includes(mechanism) && pair.includes(versus)).length;
  const counts = {
    title: 'Which mechanism is more efficient',
    paragraphs: [
      'At how many points each is ahead in allocative efficiency, on the same markets. Two are tied unless their ' +
        'paired difference is significant, corrected for the number of pairs at that point.',
    ],
    table: {
      name: 'leads',
      columns: ['mechanism', 'versus', 'ahead', 'tied', 'behind'].map((title) => ({ title })),
      rows: pairs.map(([first, second]) => {
        const [one, other] = [labels[first], labels[second]];
        const [ahead, behind] = [wins(one, other), wins(other, one)];
        const tied = differences.length / pairs.length - ahead - behind - untestedOf([one, other]);
        return ahead >= behind ? [one, other, ahead, tied, behind] : [other, one, behind, tied, ahead];
      }),
    },
    notes:
      untested.length > 0
        ? ['A point is left out where fewer than two markets have an optimum above 0, too few for a test.']
        : [],
  };
  const all = {
    title: 'Paired differences at each point',
    table: {
      name: 'differences',
      reportOnly: true,
      columns: [
        ...axisColumns(config),
        ...['mechanism', 'versus'].map((title) => ({ title })),
        ...shareColumns('difference', 'low', 'high'),
        { title: 'significant' },
      ],
      rows: differences.map((one) => [
        ...axisCells(config, one),
        ...[one.mechanism, one.versus, one.mean, one.low, one.high, one.significant ? 'yes' : 'no'],
      ]),
    },
  };
  return [counts, all];
}
