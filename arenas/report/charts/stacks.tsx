import type { JSX } from 'preact';
import { xAxis } from './axes.js';
import type { StackChart } from './chart.js';
import { Frame, NoFigures, type ChartProps } from './frame.js';
import { key } from './key.js';
import { Bar, Text } from './marks.js';
import { INK, MUTED, TONES } from './palette.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';
import { textWidth } from './text.js';

/** Those of Okabe and Ito's colours on which dark text can be read. */
const FILLS = ['#cc79a7', '#e69f00', '#56b4e9', '#3cb593'];
const ON_FILL = '#1f2429';

/** Where each share starts and ends. Those below 0 stack leftward from 0. */
function piecesOf(shares: readonly (number | null)[]): { from: number; to: number; part: number }[] {
  let [left, right] = [0, 0];
  return shares.flatMap((share, part) => {
    if (!isNumber(share) || share === 0) return [];
    return share > 0
      ? { from: right, to: (right += share), part }
      : { from: left, to: (left += share), part };
  });
}

export function Stacks(props: ChartProps<StackChart>): JSX.Element {
  const { chart, width } = props;
  const stacks = chart.rows.map(({ shares }) => piecesOf(shares));
  if (stacks.flat().length === 0) return <NoFigures {...props} />;
  let untoned = 0;
  const fills = chart.parts.map(({ tone }) => (tone ? TONES[tone].colour : FILLS[untoned++ % FILLS.length]));
  const { left, bottom, middles, labels } = layOutRows(
    chart.rows.map(({ label }) => label),
    width,
    26,
  );
  // Shares that add up to 1 may pass it by a rounding error.
  const ends = stacks.flat().map(({ to }) => Number(to.toFixed(9)));
  const { place, ...axis } = xAxis(chart.axis, { values: ends }, { left, right: width - 14, top: 0, bottom });
  const legend = key(
    chart.parts.map(({ label }, part) => ({ label, colour: fills[part], shape: 'square' })),
    axis.bottom + 6,
    width,
  );
  const pieces = stacks.flatMap((stack, row) => stack.map((piece) => ({ ...piece, y: middles[row] })));
  return (
    <Frame {...props} height={legend.bottom}>
      {axis.element}
      {labels}
      <g class="marks">
        {pieces.map(({ from, to, part, y }) => (
          <Bar from={place(from)} to={place(to)} y={y} height={20} fill={fills[part]} />
        ))}
      </g>
      <path d={`M${place(0)} 0V${bottom}`} stroke={INK} opacity={MUTED} />
      {pieces.map(({ from, to, y }) => {
        const text = (to - from).toFixed(2);
        const fits = textWidth(text) + 4 <= Math.abs(place(to) - place(from));
        return fits && <Text text={text} x={place((from + to) / 2)} y={y} anchor="middle" fill={ON_FILL} />;
      })}
      {legend.element}
    </Frame>
  );
}
