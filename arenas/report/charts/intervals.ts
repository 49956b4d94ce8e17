import type { IntervalChart } from '../chart.js';
import { bottomAxis } from './axes.js';
import { MUTED, type Palette } from './palette.js';
import { labelLayer, own, type Plot, type Room } from './plot.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';

const RIGHT = 14;

export function intervals(chart: IntervalChart, room: Room, palette: Palette): Plot | undefined {
  if (!chart.rows.some(({ value }) => isNumber(value))) return undefined;
  const rows = layOutRows(
    chart.rows.map(({ label }) => label),
    room,
    room.narrow ? 18 : 22,
  );
  const marks = chart.rows.map((row, at) => ({ ...row, ...palette(row), y: rows.middles[at] }));
  const dots = marks.filter(({ value }) => isNumber(value)).map((mark) => ({ ...mark, x: mark.value }));
  const spans = marks.flatMap(({ low, high, y, colour }) =>
    isNumber(low) && isNumber(high) ? [{ x: low, high, y, colour }] : [],
  );
  const references = [chart.reference].filter(isNumber);
  const values = [...dots.map(({ x }) => x).filter(isNumber), ...references];
  const bounds = spans.flatMap(({ x, high }) => [x, high]);
  const { x, height } = bottomAxis(chart.axis, { values, bounds }, room.width - rows.left - RIGHT);
  const missing = marks.filter(({ value }) => !isNumber(value));
  return {
    height: rows.height,
    padding: { left: rows.left, right: RIGHT, top: 2, bottom: height },
    layers: [
      rows.stripes,
      {
        data: { values: references.map((value) => ({ x: value })) },
        mark: { type: 'rule', color: MUTED, strokeDash: [4, 3] },
        encoding: { x },
      },
      {
        data: { values: spans },
        mark: { type: 'rule', y: own('y'), color: own('colour'), strokeWidth: 2.5 },
        encoding: { x, x2: { field: 'high' } },
      },
      {
        data: { values: dots },
        mark: { type: 'point', y: own('y'), fill: own('colour'), shape: own('shape'), size: 70 },
        encoding: { x },
      },
      labelLayer(missing.map(({ y }) => ({ lines: ['n/a'], x: 10, y, colour: MUTED }))),
      rows.labels,
    ],
  };
}
