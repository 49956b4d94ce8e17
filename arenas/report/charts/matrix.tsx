import { max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import type { MatrixChart } from './chart.js';
import { Frame, NoFigures, type ChartProps } from './frame.js';
import { key } from './key.js';
import { Text } from './marks.js';
import { layOutRows } from './rows.js';
import { exponentOf, isNumber } from './scale.js';
import { LINE_HEIGHT, widest, wrapText } from './text.js';

/** ColorBrewer's red to blue, which colour-blind readers can tell apart, by share of the largest number. */
const shade = scaleLinear(
  [-1, -2 / 3, -1 / 3, 0, 1 / 3, 2 / 3, 1],
  ['#b2182b', '#ef8a62', '#fddbc7', '#f1f1f1', '#d1e5f0', '#67a9cf', '#2166ac'],
);
const CELL_FONT = 11;
const CAPTION_FONT = 10;

/** Formats signed numbers, all rounded to the place where the largest has this many digits. */
function signedTo(digits: number, largest: number): (number: number) => string {
  const decimals = digits - 1 - exponentOf(largest);
  return (number) => {
    if (number === 0) return '0';
    const plain = decimals <= 6 && largest < 1e6;
    const text = plain ? number.toFixed(Math.max(decimals, 0)) : number.toExponential(digits - 1);
    if (Number(text) === 0) return '0';
    return `${number > 0 ? '+' : ''}${text.replace('e+', 'e')}`;
  };
}

const numbered = (labels: readonly string[]): string[] => labels.map((label, at) => `${at + 1}. ${label}`);

/** The cells' captions if they fit, with a word to a line if they must. */
const captionsIn = (room: number, given: MatrixChart['captions']): MatrixChart['captions'] =>
  [given, given?.map((row) => row.map((lines) => lines.flatMap((line) => line.split(' '))))].find(
    (captions = []) => widest(captions.flat(2), CAPTION_FONT) < room,
  );

export function Matrix(props: ChartProps<MatrixChart>): JSX.Element {
  const { chart, width } = props;
  const { labels, columnLabels } = chart;
  const numbers = chart.cells.flat().filter(isNumber);
  if (numbers.length === 0) return <NoFigures {...props} />;
  // Columns whose names do not fit get numbers, which the rows' labels or the caption explain.
  const columns = columnLabels ?? labels;
  // On a phone, captions need the whole width.
  const labelShare = chart.captions && 0;
  const room = (width - layOutRows(labels, width, 0, 0, labelShare).left) / columns.length;
  const named = widest(columns) + 6 < room;
  const explained = columnLabels ? `: ${numbered(columns).join('; ')}` : ", by the rows' numbers";
  const axes = `Rows: ${chart.rowTitle}. Columns: ${chart.columnTitle}${named ? '' : explained}.`;
  const caption = wrapText(axes, width, { mostLines: Infinity });
  const top = caption.length * LINE_HEIGHT + 24;
  const captions = captionsIn(room - 3, chart.captions);
  const captionLines = max(captions?.flat() ?? [], ({ length }) => length) ?? 0;
  const cellHeight = (labels.length > 12 ? 16 : 26) + captionLines * (CAPTION_FONT + 2);
  const rows = layOutRows(
    named || columnLabels ? labels : numbered(labels),
    width,
    cellHeight,
    top,
    labelShare,
  );
  const cellWidth = (width - rows.left) / columns.length;
  const middleOf = (column: number): number => Math.round(rows.left + (column + 0.5) * cellWidth);
  const stride = cellWidth >= 17 ? 1 : 5 * Math.ceil(5 / cellWidth);
  const heads = columns.map((label, at) => {
    const text = named ? label : String(at + 1);
    const x = Math.min(middleOf(at), width - widest([text]) / 2);
    return (at + 1) % stride === 0 && <Text text={text} x={x} y={top - 9} anchor="middle" />;
  });

  const largest = Math.max(max(numbers, Math.abs)!, chart.leastScale ?? 0);
  // Where not even two digits fit a cell, only the colours are drawn.
  const format = [3, 2]
    .map((digits) => signedTo(digits, largest))
    .find((signed) => widest(numbers.map(signed), CELL_FONT) < cellWidth - 3);
  const cells = chart.cells.map((row, down) =>
    row.map((value, across) => {
      const [x, y] = [middleOf(across), rows.middles[down]];
      if (!isNumber(value)) return <Text text="·" x={x} y={y} anchor="middle" muted />;
      const share = value / (largest || 1);
      const [from, to] = [across, across + 1].map((edge) => Math.round(rows.left + edge * cellWidth));
      const ink = Math.abs(share) > 0.75 ? '#fff' : '#1f2429';
      const lines = captions?.[down][across] ?? [];
      const lift = (lines.length * (CAPTION_FONT + 2)) / 2;
      return (
        <>
          <rect
            x={from}
            y={y - cellHeight / 2}
            width={Math.max(1, to - from - 1)}
            height={cellHeight}
            fill={shade(share)}
          />
          {format && (
            <Text
              text={format(value)}
              x={x}
              y={y - lift}
              anchor="middle"
              size={CELL_FONT}
              fill={ink}
              bold={captionLines > 0}
            />
          )}
          <Text text={lines} x={x} y={y + 6} anchor="middle" size={CAPTION_FONT} fill={ink} />
        </>
      );
    }),
  );

  const valueTitle = wrapText(chart.valueTitle, width);
  const keyTop = rows.bottom + 12 + valueTitle.length * LINE_HEIGHT;
  const steps = (largest > 0 ? shade.domain() : [0]).map(
    (share) =>
      ({ label: signedTo(2, largest)(share * largest), colour: shade(share), shape: 'square' }) as const,
  );
  const legend = key(steps, keyTop, width);
  return (
    <Frame {...props} height={legend.bottom}>
      <Text text={caption} x={0} y={top / 2 - 12} muted />
      {heads}
      {rows.labels}
      <g class="marks">{cells}</g>
      <Text text={valueTitle} x={0} y={(rows.bottom + keyTop) / 2 + 4} muted />
      {legend.element}
    </Frame>
  );
}
