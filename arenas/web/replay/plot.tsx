import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { amount, count } from '../../core/format.js';
import type { View } from './view.js';

/** From periods and money to pixels. A period is a band: `x` is its middle. */
export interface Scales {
  readonly x: (period: number) => number;
  readonly y: (money: number) => number;
  readonly band: number;
  /** The left and right of the area to draw in. */
  readonly edges: readonly [number, number];
}

interface PlotProps {
  readonly view: View;
  readonly label: string;
  readonly height: number;
  /** The clock's first and last step to show. The default is all. */
  readonly steps?: readonly [number, number];
  /** The amounts that must fit. */
  readonly amounts: readonly number[];
  /** Whether it shows the market's orders or trades, of which an agent may not know the latest. */
  readonly embargoed?: boolean;
  readonly children: (scales: Scales) => ComponentChildren;
}

const [TOP, RIGHT, BOTTOM] = [8, 6, 22];

/** Round numbers from low to high, about so many. */
function ticksOf(low: number, high: number, about: number, least = 0): number[] {
  const [digits, exponent] = Math.max(least, (high - low) / about)
    .toExponential()
    .split('e');
  const size = Number(`${[1, 2, 5, 10].find((round) => round >= Number(digits))}e${exponent}`);
  const start = Math.ceil(low / size);
  return Array.from({ length: about + 1 }, (_, at) => (start + at) * size + 0).filter((tick) => tick <= high);
}

function rangeOf(amounts: readonly number[]): [number, number] {
  if (amounts.length === 0) return [0, 1];
  const [low, high] = [Math.min, Math.max].map((pick) => amounts.reduce((a, b) => pick(a, b)));
  const margin = Math.max((high - low) * 0.11, Math.abs(high) * 1e-4) || 1;
  return [low < 0 ? low - margin : Math.max(-margin / 2, low - margin), high + margin];
}

/** A line that holds each amount until the next. It breaks where there is none. */
export function stairs(
  points: readonly (readonly [period: number, money: number | undefined])[],
  last: number,
  { x, y, band }: Scales,
): string {
  const pieces = points.map(([period, money], at) => {
    const [left, up] = [(x(period) - band / 2).toFixed(1), money === undefined ? '' : y(money).toFixed(1)];
    if (points[at - 1]?.[1] === undefined) return up && `M${left} ${up}`;
    return `H${left}${up && `V${up}`}`;
  });
  return pieces.join('') + (points.at(-1)?.[1] === undefined ? '' : `H${x(last) + band / 2}`);
}

/** Axes, the present, and a veil over the future. A click on the background goes to that period. */
export function Plot({ view, label, height, steps, amounts, embargoed, children }: PlotProps): JSX.Element {
  const { clock, now, scene, goTo } = view;
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(300);
  useLayoutEffect(() => {
    const measure = (): void => setWidth(Math.max(200, frame.current?.clientWidth ?? 0));
    const observer = new ResizeObserver(measure);
    observer.observe(frame.current!);
    measure();
    return () => observer.disconnect();
  }, []);

  const [from, to] = steps ?? [0, clock.length - 1];
  const [low, high] = rangeOf(amounts);
  const levels = amounts.length > 0 ? ticksOf(low, high, Math.round(height / 36)) : [];
  const left = 10 + 7 * Math.max(3, ...levels.map((level) => amount(level).length));
  const [right, floor] = [width - RIGHT, height - BOTTOM];
  const band = (right - left) / (to - from + 1);
  const x = (period: number): number => left + (clock.stepOf(period) - from + 0.5) * band;
  const y = (money: number): number => floor - ((money - low) / (high - low)) * (floor - TOP);
  const after = (period: number): number => Math.max(left, Math.min(right, x(period) + band / 2));

  const [first, last] = [clock.periodAt(from), clock.periodAt(to)];
  const room = Math.max(1, Math.floor((right - left) / (22 + 8 * count(last).length)));
  const marks =
    last - first === to - from
      ? ticksOf(first, last, room, 1)
      : ticksOf(from, to, room, 1).map((step) => clock.periodAt(step));
  const box = (start: number, end: number): Record<'x' | 'y' | 'width' | 'height', number> => {
    return { x: start, y: 0, width: Math.max(0, end - start), height: floor };
  };
  function seek(event: MouseEvent): void {
    const offset = event.clientX - frame.current!.getBoundingClientRect().left - left;
    goTo(clock.periodAt(Math.max(from, Math.min(to, from + Math.floor(offset / band)))));
  }

  return (
    <div class="rp-plot" ref={frame} style={{ height: `${height}px` }}>
      <svg width={width} height={height} role="img" aria-label={label} onClick={seek}>
        {embargoed && scene.known < now && (
          <rect class="rp-sealed" {...box(after(scene.known), after(now))} />
        )}
        <rect class="rp-now" {...box(after(now) - Math.max(2, band), after(now))} />
        {levels.map((level) => (
          <g>
            <line class="rp-grid" x1={left} x2={right} y1={y(level)} y2={y(level)} />
            <text x={left - 6} y={y(level) + 4} text-anchor="end">
              {amount(level)}
            </text>
          </g>
        ))}
        {marks.map((period) => (
          <text
            x={Math.min(x(period), width - 3.5 * count(period).length)}
            y={height - 5}
            text-anchor="middle"
          >
            {count(period)}
          </text>
        ))}
        {clock.spans
          .filter((span) => first < span.first && span.first <= last && band > 3)
          .map((span) => (
            <path class="rp-gap" d={`M${x(span.first) - band / 2} 0V${floor}`} />
          ))}
        <svg x={left} width={right - left} height={floor} viewBox={`${left} 0 ${right - left} ${floor}`}>
          {children({ x, y, band, edges: [left, right] })}
        </svg>
        {scene.seat === undefined && <rect class="rp-veil" {...box(after(now), right)} />}
        <line class="rp-axis" x1={left} x2={right} y1={floor} y2={floor} />
      </svg>
    </div>
  );
}
