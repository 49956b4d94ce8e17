import type { TimelineChart } from './chart.js';
import { bottomAxis } from './axes.js';
import { key, type KeyEntry } from './key.js';
import { INK, TONES } from './palette.js';
import { own, stripeLayer, type Plot, type Room } from './plot.js';
import { layOutTimeline } from './timeline-rows.js';

const HIGHLIGHT = '#f0e44255';
const PALE = { buyer: '#d6e8f3', seller: '#fbeed1' };
const [TOP, BOTTOM] = [{ expr: 'datum.y - 6' }, { expr: 'datum.y + 6' }];

const KEY: readonly KeyEntry[] = (['buyer', 'seller'] as const).flatMap((side) => [
  { label: `${side} who traded`, colour: TONES[side].colour, shape: 'square' },
  { label: `${side} who did not`, colour: TONES[side].colour, fill: PALE[side], shape: 'square' },
]);

/** A period is one unit wide, with its number in the middle. */
const span = (stay: { arrival: number; departure: number }): { x: number; end: number } => ({
  x: stay.arrival - 0.5,
  end: stay.departure + 0.5,
});

export function timeline(chart: TimelineChart, room: Room): Plot | undefined {
  if (chart.stays.length === 0) return undefined;
  const { left, right, height, rows, labels } = layOutTimeline(chart, room);
  const rowOf = new Map(rows.map(({ id, y }) => [id, y]));
  const stays = rows.map((row) => {
    const { colour } = TONES[row.side];
    return { ...span(row), y: row.y, colour, fill: row.status === 'traded' ? colour : PALE[row.side] };
  });
  const claims = rows.flatMap(({ claim, arrival, departure, y }) =>
    claim && (claim.arrival !== arrival || claim.departure !== departure) ? [{ ...span(claim), y }] : [],
  );
  const links = chart.matches.map((match) => {
    // The matches of one period stand side by side within it.
    const together = chart.matches.filter(({ period }) => period === match.period);
    const x = match.period - 0.5 + (together.indexOf(match) + 1) / (together.length + 1);
    const [buyer, seller] = [rowOf.get(match.buyer), rowOf.get(match.seller)];
    return { x, y: buyer ?? seller, seller: seller ?? buyer };
  });

  const width = room.width - left - right;
  const values = [...[...stays, ...claims].flatMap(({ x, end }) => [x, end]), ...links.map(({ x }) => x)];
  const { x, height: axisHeight } = bottomAxis({ title: 'Period' }, { values, whole: true }, width);
  const legend = key(
    [
      ...KEY,
      ...(links.length > 0 ? [{ label: 'match', colour: INK, fill: '#fff', shape: 'circle' }] : []),
      ...(claims.length > 0 ? [{ label: 'claimed stay', colour: INK, fill: '#fff', shape: 'square' }] : []),
    ],
    { x: -left, y: height + axisHeight + 4, width: room.width },
  );
  const spanned = { x, x2: { field: 'end' } };
  return {
    height,
    padding: { left, right, top: 20, bottom: axisHeight + 4 + legend.height },
    layers: [
      stripeLayer(
        rows.filter((_, at) => at % 2 === 0),
        -left,
        room,
      ),
      stripeLayer(
        rows.filter(({ highlight }) => highlight),
        -left,
        room,
        HIGHLIGHT,
      ),
      {
        data: { values: stays },
        mark: { type: 'rect', y: TOP, y2: BOTTOM, fill: own('fill'), stroke: own('colour') },
        encoding: spanned,
      },
      {
        data: { values: claims },
        mark: {
          type: 'rect',
          y: { expr: 'datum.y - 9' },
          y2: { expr: 'datum.y + 9' },
          filled: false,
          color: INK,
        },
        encoding: spanned,
      },
      {
        data: { values: links },
        mark: { type: 'rule', y: own('y'), y2: own('seller'), color: INK, strokeWidth: 1.5 },
        encoding: { x },
      },
      {
        data: { values: links.flatMap((link) => [link, { ...link, y: link.seller }]) },
        mark: { type: 'point', y: own('y'), fill: '#fff', stroke: INK, strokeWidth: 1.5, size: 42 },
        encoding: { x },
      },
      labels,
      ...legend.layers,
    ],
  };
}
