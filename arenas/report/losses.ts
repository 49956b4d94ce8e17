import type { Losses } from '../../engine/index.js';
import { LOSSES } from '../../engine/internal.js';
import { toggle } from '../core/option-table.js';
import type { StackChart } from './charts/chart.js';
import type { Column } from './summary.js';

export const lossesOption = toggle('--losses', 'also show where the rest of the optimum is lost');

/** Each loss as a reader meets it. */
export const LOSS_TERMS: Record<keyof Losses, { readonly label: string; readonly meaning: string }> = {
  absent: { label: 'absent', meaning: 'traders sent no valid order, or claimed only part of their stay' },
  refused: { label: 'refused', meaning: 'orders were not admitted' },
  pricedOut: { label: 'priced out', meaning: 'orders were dropped before their departure' },
  matching: {
    label: 'matching',
    meaning: 'those in the book made less than they could have, with hindsight',
  },
};

export const LOSS_COLUMNS: Column[] = LOSSES.map((loss) => ({
  title: LOSS_TERMS[loss].label,
  csvTitle: loss,
  format: 'share',
}));

export const LOSSES_TITLE = 'Where efficiency is lost';

/** How to read losses. */
export function lossNotes(all: readonly Losses[]): string[] {
  return [
    'Each loss is the fall in the optimum, on true values, once that cause is added to those before it. A shaded ' +
      'value or a withdrawal is not a cause of its own: it counts where it made the order fail. A trade that ' +
      'settles after a true departure counts in matching.',
    ...(all.some(({ matching }) => matching !== null && matching < 0)
      ? [
          "A loss below 0 is a gain from trades between stays that do not overlap, which the optimum leaves out. A dealer's storage makes them, and so does a seller who claims to stay longer than it does.",
        ]
      : []),
  ];
}

/** A bar for each row: its allocative efficiency, and then its losses. */
export function lossChart(
  heading: Pick<StackChart, 'name' | 'title'>,
  rows: readonly { label: string; allocative: number | null; losses: Losses }[],
): StackChart {
  return {
    type: 'stacks',
    ...heading,
    axis: { title: 'Share of the optimum', domain: [0, 1] },
    parts: [
      { label: 'achieved', tone: 'faint' },
      ...LOSSES.map((loss) => ({ label: `lost: ${LOSS_TERMS[loss].label}` })),
    ],
    rows: rows.map(({ label, allocative, losses }) => ({
      label,
      shares: [allocative, ...LOSSES.map((loss) => losses[loss])],
    })),
  };
}
