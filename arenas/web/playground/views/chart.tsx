import type { JSX } from 'preact';
import { ChartView } from '../../../report/charts/chart-view.js';
import { MARGIN, type ChartProps } from '../../../report/charts/frame.js';
import { useWidth } from '../../replay/use-width.js';

/** A report's chart, laid out for the width that the page has for it. */
export function Chart(props: Omit<ChartProps, 'width'>): JSX.Element {
  const [frame, width] = useWidth(300);
  return (
    <div class="pg-chart" ref={frame}>
      <ChartView {...props} width={width - 2 * MARGIN} />
    </div>
  );
}
