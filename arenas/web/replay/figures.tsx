import type { JSX } from 'preact';
import { amount, capitalized } from '../../core/format.js';
import { Card } from './card.js';
import { lastUpTo } from './clock.js';
import { Plot, stairs, type Scales } from './plot.js';
import type { Scene, Series } from './scene.js';
import type { View } from './view.js';

const MOST_CHARTS = 6;
const DASHES = ['5 4', '1 4', '9 3 1 3'];

const placeAt = ({ points }: Series, period: number): number => lastUpTo(points, period, ([from]) => from);

/** The mechanism's own prices, with the points that bear on these periods. */
export const pricesBetween = ({ figures }: Scene, first: number, last: number): Series[] =>
  figures
    .filter(({ isPrice }) => isPrice)
    .map((series) => {
      const points = series.points.slice(Math.max(0, placeAt(series, first)), placeAt(series, last) + 1);
      return { ...series, points };
    });

export const amountsOf = (figures: readonly Series[]): number[] =>
  figures.flatMap(({ points }) => points.map(([, value]) => value));

/** The label in a chart's key for the mechanism's own prices, if it has any. */
export const namesOf = (prices: readonly Series[]): string | false =>
  prices.length > 0 && prices.map(({ name }) => name).join(', ');

export function PriceLines(props: { prices: readonly Series[]; last: number; scales: Scales }): JSX.Element {
  const { prices, last, scales } = props;
  return (
    <>
      {prices.map(({ name, points }, at) => (
        <path
          class="rp-posted"
          stroke-dasharray={DASHES[at % DASHES.length]}
          d={stairs(points, last, scales)}
        >
          <title>{name}</title>
        </path>
      ))}
    </>
  );
}

/** A small chart for each figure that is no price, such as a dealer's stock. */
export function FigureCharts({ view }: { readonly view: View }): JSX.Element {
  const { scene, scenes, now } = view;
  const shown = scene.figures.filter(({ isPrice }) => !isPrice).slice(0, MOST_CHARTS);
  return (
    <>
      {shown.map((series) => {
        const { name, points } = series;
        const current = points[placeAt(series, now)]?.[1];
        const amounts = amountsOf(
          scenes.flatMap(({ figures }) => figures.filter((one) => one.name === name)),
        );
        const aside = current !== undefined && <span class="rp-now-figure">{amount(current)}</span>;
        return (
          <Card key={name} name="figure" title={capitalized(name)} aside={aside}>
            <Plot
              view={view}
              label={name}
              height={110}
              amounts={amounts}
              whole={amounts.every(Number.isInteger)}
            >
              {(scales) => <path class="rp-figure-line" d={stairs(points, scene.known, scales)} />}
            </Plot>
          </Card>
        );
      })}
    </>
  );
}
