import type { MatrixChart } from '../chart.js';
import { key } from './key.js';
import { INK, MUTED } from './palette.js';
import { labelLayer, own, type Label, type Plot, type Room } from './plot.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

/** ColorBrewer's red to blue, which colour-blind readers can tell apart. */
const SHADES = ['#b2182b', '#ef8a62', '#fddbc7', '#f1f1f1', '#d1e5f0', '#67a9cf', '#2166ac'];
const MIDDLE = 3;
const CELL_FONT = 11;

function signed(number: number, digits: number): string {
  const short = Number(number.toPrecision(digits));
  const size = Math.abs(short);
  const text = size >= 1e6 || (size > 0 && size < 1e-4) ? short.toExponential().replace('+', '') : short;
  return `${short > 0 ? '+' : ''}${text}`;
}

/** The most digits with which every number fits its cell. Without any, colours and the table must do. */
const digitsThatFit = (numbers: readonly number[], width: number): number | undefined =>
  [3, 2].find((digits) => numbers.every((number) => widest([signed(number, digits)], CELL_FONT) < width - 3));

export function matrix(chart: MatrixChart, room: Room): Plot | undefined {
  const numbers = chart.cells.flat().filter(isNumber);
  if (numbers.length === 0) return undefined;
  const size = chart.labels.length;
  const markHeight = size > 12 ? 16 : 26;
  // Columns go by the rows' numbers where their names do not fit.
  const plainRows = layOutRows(chart.labels, room, markHeight);
  const named = widest(chart.labels) + 6 < (room.width - plainRows.left) / size;
  const numbered = chart.labels.map((label, at) => `${at + 1}. ${label}`);
  const rows = named ? plainRows : layOutRows(numbered, room, markHeight);
  const cellWidth = (room.width - rows.left) / size;

  const largest = numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  const shadeOf = (number: number): number =>
    MIDDLE + Math.sign(number) * Math.round((Math.abs(number) / (largest || 1)) * MIDDLE);
  const digits = digitsThatFit(numbers, cellWidth);
  const cells = chart.cells.flatMap((row, down) =>
    row.map((value, across) => ({ value, x: (across + 0.5) * cellWidth, y: rows.middles[down] })),
  );
  const texts = cells.flatMap(({ value, x, y }): Label[] => {
    if (!isNumber(value)) return [{ lines: ['·'], x, y, align: 'center', colour: MUTED }];
    const colour = Math.abs(shadeOf(value) - MIDDLE) === MIDDLE ? '#fff' : INK;
    return digits ? [{ lines: [signed(value, digits)], x, y, align: 'center', colour }] : [];
  });
  const stride = cellWidth >= 17 ? 1 : 5 * Math.ceil(5 / cellWidth);
  const heads = chart.labels.flatMap((label, at): Label[] => {
    const lines = named ? wrapText(label, cellWidth) : [String(at + 1)];
    const x = Math.min((at + 0.5) * cellWidth, size * cellWidth - widest(lines) / 2);
    return (at + 1) % stride === 0 ? [{ lines, x, y: -9, align: 'center' }] : [];
  });

  const caption = (text: string, top: number): Label & { height: number } => {
    const lines = wrapText(text, room.width);
    const height = lines.length * LINE_HEIGHT;
    return { lines, x: -rows.left, y: top + height / 2, colour: MUTED, height };
  };
  const axes = `Rows: ${chart.rowTitle}. Columns: ${chart.columnTitle}${named ? '' : ", by the rows' numbers"}.`;
  const top = caption(axes, 0).height + 24;
  const valueTitle = caption(chart.valueTitle, rows.height + 10);
  const legend = key(
    SHADES.map((colour, at) => ({
      label: signed(((at - MIDDLE) / MIDDLE) * largest, 2),
      colour,
      shape: 'square',
    })).filter((_, at) => largest > 0 || at === MIDDLE),
    { x: -rows.left, y: rows.height + 12 + valueTitle.height, width: room.width },
  );
  return {
    height: rows.height,
    padding: { left: rows.left, right: 0, top, bottom: 12 + valueTitle.height + legend.height },
    layers: [
      {
        data: {
          values: cells.flatMap(({ value, x, y }) =>
            isNumber(value)
              ? [{ x: x - cellWidth / 2, y: y - markHeight / 2, fill: SHADES[shadeOf(value)] }]
              : [],
          ),
        },
        mark: {
          type: 'rect',
          x: own('x'),
          y: own('y'),
          x2: { expr: `datum.x + ${cellWidth - 1}` },
          y2: { expr: `datum.y + ${markHeight}` },
          fill: own('fill'),
        },
      },
      labelLayer(texts, CELL_FONT),
      labelLayer([...heads, caption(axes, -top), valueTitle]),
      rows.labels,
      ...legend.layers,
    ],
  };
}
