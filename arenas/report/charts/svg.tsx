import { renderToString } from 'preact-render-to-string';
import { ChartView } from './chart-view.js';
import type { ChartProps } from './frame.js';

/** A chart's width in a report: on a desktop, beside another chart, and on a phone. */
export const [WIDE, HALF, NARROW] = [740, 360, 330];

/** A chart as an SVG file's text. Preact does not escape `>`, and XML forbids it after `]]`. */
export const chartSvg = (props: ChartProps): string =>
  renderToString(<ChartView {...props} onWhite />).replaceAll(']]>', ']]&gt;');
