import type { IntervalChart } from './chart.js';
import { amount } from '../../core/format.js';
import { bottomAxis } from './axes.js';
import { INK, MUTED, type Palette } from './palette.js';
import { labelLayer, own, type Label, type Layer, type Plot, type Room } from './plot.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';
import { beyond, inView } from './view.js';

const RIGHT = 14;
const LANE = 8;

/** Gives each group of tied rows the first lane in which it touches no other. */
function lanesOf(ties: NonNullable<IntervalChart['ties']>): number[] {
  const ends: number[] = [];
  return ties.map((group) => {
    const free = ends.findIndex((end) => end < group[0]);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = group.at(-1)!;
    return lane;
  });
}

export function intervals(chart: IntervalChart, room: Room, palette: Palette): Plot | undefined {
  const { ties = [] } = chart;
  if (!chart.rows.some(({ value }) => isNumber(value))) return undefined;
  const rows = layOutRows(
    chart.rows.map(({ label }) => label),
    room,
    room.narrow || chart.rows.length > 15 ? 18 : 22,
  );
  const marks = chart.rows.map((row, at) => ({ ...row, ...palette(row), y: rows.middles[at] }));
  const dots = marks.flatMap(({ value, ...mark }) => (isNumber(value) ? [{ ...mark, value, x: value }] : []));
  const spans = marks.flatMap(({ low, high, y, colour }) =>
    isNumber(low) && isNumber(high) ? [{ x: low, high, y, colour }] : [],
  );
  const references = [chart.reference].filter(isNumber);
  const lanes = lanesOf(ties);
  const right = RIGHT + LANE * (Math.max(-1, ...lanes) + 1);
  const width = room.width - rows.left - right;
  const { values, bounds } = inView(dots);
  const title = chart.axis.title + (ties.length > 0 ? '. On the right, joined marks are tied' : '');
  const { x, height, scale } = bottomAxis(
    { ...chart.axis, title },
    { values: [...values, ...references], bounds },
    width,
  );

  // An end beyond the scale is drawn at its edge, with an arrow.
  const arrows = spans.flatMap(({ x: low, high, y, colour }) =>
    [low, high].flatMap((end) => {
      const side = beyond(end, scale.domain);
      return side ? [{ x: end, y, colour, shape: side < 0 ? 'triangle-left' : 'triangle-right' }] : [];
    }),
  );
  const shown = dots.filter(({ value }) => !beyond(value, scale.domain));
  const texts = marks.flatMap(({ value, y }): Label[] => {
    if (!isNumber(value)) return [{ lines: ['n/a'], x: 10, y, colour: MUTED }];
    const side = beyond(value, scale.domain);
    const off = `${amount(Number(value.toPrecision(3)))}, off the scale`;
    if (side < 0) return [{ lines: [`← ${off}`], x: 2, y }];
    return side > 0 ? [{ lines: [`${off} →`], x: width - 2, y, align: 'right' }] : [];
  });
  const isShown = ({ y }: { y: number }): boolean => shown.some((dot) => dot.y === y);
  const points = (data: object[], size: number): Layer => ({
    data: { values: data },
    mark: { type: 'point', y: own('y'), fill: own('colour'), shape: own('shape'), size },
    encoding: { x },
  });
  const bars = ties.flatMap((group, at) => {
    const x = width + 10 + LANE * lanes[at];
    const heights = group.map((row) => rows.middles[row]);
    return [
      { x: x - 0.5, right: x + 0.5, top: heights[0], bottom: heights.at(-1) },
      ...heights.map((y) => ({ x: x - 2.5, right: x + 2.5, top: y - 2.5, bottom: y + 2.5 })),
    ];
  });
  return {
    height: rows.height,
    padding: { left: rows.left, right, top: 2, bottom: height },
    layers: [
      rows.stripes,
      {
        data: { values: references.map((value) => ({ x: value })) },
        mark: { type: 'rule', color: MUTED, strokeDash: [4, 3] },
        encoding: { x },
      },
      {
        data: { values: spans.filter(isShown) },
        mark: { type: 'rule', y: own('y'), color: own('colour'), strokeWidth: 2.5 },
        encoding: { x, x2: { field: 'high' } },
      },
      points(arrows.filter(isShown), 110),
      points(shown, 70),
      {
        data: { values: bars },
        mark: {
          type: 'rect',
          x: own('x'),
          x2: own('right'),
          y: own('top'),
          y2: own('bottom'),
          fill: INK,
        },
      },
      labelLayer(texts),
      rows.labels,
    ],
  };
}
