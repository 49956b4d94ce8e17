import type { ComponentChildren, JSX } from 'preact';
import { printable } from '../markup.js';
import type { Chart } from './chart.js';
import { Text } from './marks.js';
import { INK, type Palette } from './palette.js';
import { FONT, FONT_SIZE, wrapText } from './text.js';

/** The props of every kind of chart. A chart is given its width, and chooses its height. */
export interface ChartProps<Kind extends Chart = Chart> {
  readonly chart: Kind;
  readonly width: number;
  readonly palette: Palette;
  /** Whether the title is drawn. Screen readers always get it. */
  readonly titled: boolean;
  /** Draws dark on white. Otherwise the chart takes the page's text colour and background. */
  readonly onWhite?: boolean;
}

export const MARGIN = 10;
const TITLE_SIZE = 14;
/** Bold letters are this much wider. */
const BOLD = 1.1;

export const isNarrow = (width: number): boolean => width < 480;

/** The SVG element, with the title and margins. Its children draw from (0, 0) to (width, height). */
export function Frame(props: ChartProps & { height: number; children: ComponentChildren }): JSX.Element {
  const { chart, width, height, titled, onWhite, children } = props;
  const lines = titled ? wrapText(chart.title, width, { size: TITLE_SIZE * BOLD }) : [];
  const top = MARGIN + (titled ? lines.length * (TITLE_SIZE + 2) + 10 : 0);
  const size = { width: width + 2 * MARGIN, height: top + height + MARGIN };
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      role="img"
      {...size}
      viewBox={`0 0 ${size.width} ${size.height}`}
      font-family={FONT}
      font-size={FONT_SIZE}
      style={onWhite ? { color: '#1f2429' } : undefined}
      fill={INK}
    >
      <title>{printable(chart.title)}</title>
      {onWhite && <rect {...size} fill="#fff" />}
      <Text text={lines} x={MARGIN} y={top / 2 + 1} size={TITLE_SIZE} bold />
      <g transform={`translate(${MARGIN},${top})`}>{children}</g>
    </svg>
  );
}

export const NoFigures = (props: ChartProps): JSX.Element => (
  <Frame {...props} height={28}>
    <Text text="There are no figures to draw." x={0} y={14} muted />
  </Frame>
);
