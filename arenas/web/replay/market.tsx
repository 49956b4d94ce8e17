import type { JSX } from 'preact';
import type { Recording } from '../../report/recording/recording.js';
import { count, plural } from '../../core/format.js';
import { Book } from './book.js';
import { News } from './news.js';
import { CLOSE_UP, OrdersChart, PricesChart } from './price-charts.js';
import { seenBy, type Scene } from './scene.js';
import { Scores } from './scores.js';
import { periodsText } from './story.js';
import { TraderCard } from './trader.js';
import type { View } from './view.js';

/** A note on the periods that a recording leaves out, if any. */
export function windowText({ market, spans, traders }: Recording): string | undefined {
  if (market.traders === 0) return 'This market has no traders, so there is nothing to replay.';
  if (spans.length === 0)
    return 'This market has too many orders at once for a replay: not even one period fits.';
  const [first, last] = [spans[0].first, spans.at(-1)!.last];
  if (first === market.first && last === market.last) return undefined;
  return (
    `This replay covers ${periodsText(first, last)}, with ${plural(traders.length, 'trader')}. The whole market ` +
    `runs to period ${count(market.last)}, and has ${count(market.traders)}. Scores count from its start.`
  );
}

/** What a viewer sees of a market in a period, or why there is nothing to see. */
export function sceneAt(
  { market, agents }: Recording,
  whole: Scene,
  now: number,
  viewer?: string,
): Scene | string {
  const { first, known } = whole;
  if ((now < first && first > market.first) || (now > known && known < market.last))
    return `Period ${count(now)} is not in this market's replay.`;
  // When shown beside a longer market, a market is empty outside its own periods.
  const scene = { ...whole, first: Math.min(now, first), known: Math.max(now, known) };
  if (viewer === undefined) return scene;
  const seat = agents.findIndex(({ label }) => label === viewer);
  return seat < 0 ? `${viewer} is not in this market.` : seenBy(scene, seat, now);
}

/** The panels of one market. */
export function Market({ view }: { readonly view: View }): JSX.Element {
  return (
    <div class="rp-panels">
      <div>
        <OrdersChart view={view} />
        {view.clock.length > CLOSE_UP && <PricesChart view={view} />}
        <Scores view={view} />
      </div>
      <div>
        <Book view={view} />
        <TraderCard view={view} />
        <News view={view} />
      </div>
    </div>
  );
}
