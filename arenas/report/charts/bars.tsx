import type { JSX } from 'preact';
import { amount } from '../../core/format.js';
import { xAxis } from './axes.js';
import type { BarChart } from './chart.js';
import { Frame, NoFigures, type ChartProps } from './frame.js';
import { Bar, Text } from './marks.js';
import { INK, MUTED } from './palette.js';
import { layOutRows } from './rows.js';
import { isNumber } from './scale.js';
import { widest } from './text.js';

export function Bars(props: ChartProps<BarChart>): JSX.Element {
  const { chart, width, palette } = props;
  if (chart.rows.length === 0) return <NoFigures {...props} />;
  const names = chart.rows.map(({ label }) => label);
  const { left, bottom, middles, labels } = layOutRows(names, width);
  const values = chart.rows.map(({ value }) => (isNumber(value) ? value : 0));
  const texts = chart.rows.map(({ value }) => (isNumber(value) ? amount(value) : 'n/a'));
  const right = width - Math.max(14, widest(texts) + 2);
  // A bar's length is its value, so the axis holds 0.
  const ends = values.some(Boolean) ? [0, ...values] : [0, 1];
  const { place, ...axis } = xAxis(chart.axis, { values: ends }, { left, right, top: 0, bottom });
  return (
    <Frame {...props} height={axis.bottom}>
      {axis.element}
      {labels}
      <g class="marks">
        {middles.map((y, at) => (
          <Bar
            from={place(0)}
            to={place(values[at])}
            y={y}
            height={16}
            fill={palette(chart.rows[at]).colour}
          />
        ))}
      </g>
      <path d={`M${place(0)} 0V${bottom}`} stroke={INK} opacity={MUTED} />
      {middles.map((y, at) => (
        <Text text={texts[at]} x={place(Math.max(values[at], 0)) + 5} y={y} />
      ))}
    </Frame>
  );
}
