import type { MatrixChart } from './chart.js';
import { key } from './key.js';
import { INK, MUTED } from './palette.js';
import { labelLayer, own, type Label, type Plot, type Room } from './plot.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

/** ColorBrewer's red to blue, which colour-blind readers can tell apart. */
const SHADES = ['#b2182b', '#ef8a62', '#fddbc7', '#f1f1f1', '#d1e5f0', '#67a9cf', '#2166ac'];
/** Where each shade stands, as a share of the largest number. Those between are blended. */
const STOPS = [-1, -2 / 3, -1 / 3, 0, 1 / 3, 2 / 3, 1];
const CELL_FONT = 11;

/** Signed numbers, all rounded to the place where the largest has this many digits. */
function signedTo(digits: number, largest: number): (number: number) => string {
  const decimals = digits - 1 - Math.floor(Math.log10(largest || 1));
  return (number) => {
    if (number === 0) return '0';
    const plain = decimals <= 6 && largest < 1e6;
    const text = plain ? number.toFixed(Math.max(decimals, 0)) : number.toExponential(digits - 1);
    return `${number > 0 ? '+' : ''}${text.replace('e+', 'e')}`;
  };
}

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
  const shadeOf = (number: number): number => number / (largest || 1);
  // Where not even two digits fit a cell, only the colours are drawn.
  const format = [3, 2]
    .map((digits) => signedTo(digits, largest))
    .find((signed) => widest(numbers.map(signed), CELL_FONT) < cellWidth - 3);
  const cells = chart.cells.flatMap((row, down) =>
    row.map((value, across) => ({ value, x: (across + 0.5) * cellWidth, y: rows.middles[down] })),
  );
  const texts = cells.flatMap(({ value, x, y }): Label[] => {
    if (!isNumber(value)) return [{ lines: ['·'], x, y, align: 'center', colour: MUTED }];
    const colour = Math.abs(shadeOf(value)) > 0.85 ? '#fff' : INK;
    return format ? [{ lines: [format(value)], x, y, align: 'center', colour }] : [];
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
      label: signedTo(2, largest)(STOPS[at] * largest),
      colour,
      shape: 'square',
    })).filter((_, at) => largest > 0 || STOPS[at] === 0),
    { x: -rows.left, y: rows.height + 12 + valueTitle.height, width: room.width },
  );
  return {
    height: rows.height,
    padding: { left: rows.left, right: 0, top, bottom: 12 + valueTitle.height + legend.height },
    layers: [
      {
        data: {
          values: cells.flatMap(({ value, x, y }) =>
            isNumber(value) ? [{ x: x - cellWidth / 2, y: y - markHeight / 2, shade: shadeOf(value) }] : [],
          ),
        },
        mark: {
          type: 'rect',
          x: own('x'),
          y: own('y'),
          x2: { expr: `datum.x + ${cellWidth - 1}` },
          y2: { expr: `datum.y + ${markHeight}` },
        },
        encoding: {
          fill: {
            field: 'shade',
            type: 'quantitative',
            scale: { domain: STOPS, range: SHADES },
            legend: null,
          },
        },
      },
      labelLayer(texts, CELL_FONT),
      labelLayer([...heads, caption(axes, -top), valueTitle]),
      rows.labels,
      ...legend.layers,
    ],
  };
}
