import type { BarChart } from './chart.js';
import { amount } from '../../core/format.js';
import { bottomAxis } from './axes.js';
import { MUTED, type Palette } from './palette.js';
import { own, type Plot, type Room } from './plot.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';
import { widest } from './text.js';

export function bars(chart: BarChart, room: Room, palette: Palette): Plot | undefined {
  if (chart.rows.length === 0) return undefined;
  const rows = layOutRows(
    chart.rows.map(({ label }) => label),
    room,
  );
  const marks = chart.rows.map((row, at) => ({
    x: isNumber(row.value) ? row.value : 0,
    zero: 0,
    text: isNumber(row.value) ? amount(row.value) : 'n/a',
    y: rows.middles[at],
    colour: palette(row).colour,
  }));
  const right = Math.max(14, widest(marks.map(({ text }) => text)) + 2);
  // A bar's length is its value, so the axis is linear and holds 0.
  const values = [0, ...marks.map(({ x }) => x), ...(marks.every(({ x }) => x === 0) ? [1] : [])];
  const { x, height } = bottomAxis(chart.axis, { values }, room.width - rows.left - right);
  return {
    height: rows.height,
    padding: { left: rows.left, right, top: 2, bottom: height },
    layers: [
      {
        data: { values: marks },
        mark: { type: 'rule', y: own('y'), color: own('colour'), strokeWidth: 16 },
        encoding: { x, x2: { field: 'zero' } },
      },
      { data: { values: [{ x: 0 }] }, mark: { type: 'rule', color: MUTED }, encoding: { x } },
      {
        data: { values: marks.map((mark) => ({ ...mark, x: Math.max(mark.x, 0) })) },
        mark: { type: 'text', text: own('text'), y: own('y'), align: 'left', dx: 5 },
        encoding: { x },
      },
      rows.labels,
    ],
  };
}
