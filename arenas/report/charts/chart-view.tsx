import type { JSX } from 'preact';
import { Bars } from './bars.js';
import type { ChartProps } from './frame.js';
import { Intervals } from './intervals.js';
import { Lines } from './lines.js';
import { Matrix } from './matrix.js';
import { Stacks } from './stacks.js';
import { Timeline } from './timeline.js';

/**
 * Draws a chart of any kind. A new kind needs a type in chart.ts, a component, and a case here.
 * If it colours by label, `paletteFor` must know its labels too. bars.tsx is the shortest example.
 */
export function ChartView({ chart, ...rest }: ChartProps): JSX.Element {
  switch (chart.type) {
    case 'bars':
      return <Bars chart={chart} {...rest} />;
    case 'intervals':
      return <Intervals chart={chart} {...rest} />;
    case 'lines':
      return <Lines chart={chart} {...rest} />;
    case 'matrix':
      return <Matrix chart={chart} {...rest} />;
    case 'stacks':
      return <Stacks chart={chart} {...rest} />;
    case 'timeline':
      return <Timeline chart={chart} {...rest} />;
  }
}
