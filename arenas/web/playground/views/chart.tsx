import type { JSX } from 'preact';
import { amount, share } from '../../../core/format.js';
import type { ShownChart } from '../messages.js';

interface Row {
  readonly label: string;
  readonly value: number | null;
  readonly low?: number | null;
  readonly high?: number | null;
}

/** A bar from 0 for each row, with a whisker for its interval. */
export function Chart({
  chart,
  titled,
}: {
  readonly chart: ShownChart;
  readonly titled: boolean;
}): JSX.Element | null {
  if (!('rows' in chart) || chart.rows.length === 0) return null;
  const rows: readonly Row[] = chart.rows;
  const ends = rows.flatMap(({ value, low, high }) => [value ?? 0, low ?? 0, high ?? 0]);
  const [least, most] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  const place = (number: number): number => (100 * (number - least)) / (most - least || 1);
  const between = (one: number, other: number): Record<string, string> => ({
    left: `${place(Math.min(one, other))}%`,
    width: `${Math.abs(place(one) - place(other))}%`,
  });
  const format = chart.type === 'bars' ? amount : share;
  return (
    <figure class="pg-chart">
      {titled && <h4>{chart.title}</h4>}
      {rows.map(({ label, value, low, high }) => (
        <>
          <span>{label}</span>
          <div>
            {value !== null && (
              <i class={value < 0 ? 'pg-bar pg-loss' : 'pg-bar'} style={between(0, value)} />
            )}
            <i class="pg-zero" style={between(0, 0)} />
            {typeof low === 'number' && typeof high === 'number' && (
              <i class="pg-whisker" style={between(low, high)} />
            )}
          </div>
          <b>{value === null ? 'n/a' : format(value)}</b>
        </>
      ))}
      <figcaption>{chart.axis.title}</figcaption>
    </figure>
  );
}
