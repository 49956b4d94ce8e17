import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Recording } from '../../report/recording/recording.js';
import { count, periodsText, plural } from '../../core/format.js';
import { Book } from './book.js';
import { FigureCharts } from './figures.js';
import { News } from './news.js';
import { CLOSE_UP, OrdersChart, PricesChart } from './price-charts.js';
import { seenBy, type Scene } from './scene.js';
import { Scores } from './scores.js';
import { TraderCard } from './trader.js';
import type { View } from './view.js';

/** A note on the periods that a recording leaves out, if any. */
export function windowText({ market, spans, traders, focus }: Recording): string | undefined {
  if (market.traders === 0) return 'This market has no traders, so there is nothing to replay.';
  if (spans.length === 0)
    return 'This market has too many orders at once for a replay: not even one period fits.';
  const [first, last] = [spans[0].first, spans.at(-1)!.last];
  if (first === market.first && last === market.last) return undefined;
  // An audit's example, which has a focus, comes from no `run`.
  const hint =
    last < market.last && focus === undefined
      ? ` For later periods, run it again with --replay-from ${last + 1}.`
      : '';
  return (
    `This replay covers ${periodsText(first, last)}, with ${plural(traders.length, 'trader')}. The whole market ` +
    `runs to period ${count(market.last)}, and has ${count(market.traders)}. Scores count from its start.${hint}`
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
export function Market({ view: given }: { readonly view: View }): JSX.Element {
  const panels = useRef<HTMLDivElement>(null);
  const choseHere = useRef(false);
  const reveal = (): void => panels.current!.querySelector('.rp-fate')?.scrollIntoView({ block: 'nearest' });
  // Whoever chooses a trader wants its story, which may be off the screen.
  useLayoutEffect(() => {
    if (choseHere.current) reveal();
    choseHere.current = false;
  }, [given.chosen]);
  function choose(id: string): void {
    if (id === given.chosen) return reveal();
    choseHere.current = true;
    given.choose(id);
  }
  const view = { ...given, choose };
  return (
    <div class="rp-panels" ref={panels}>
      <div>
        <OrdersChart view={view} />
        {view.clock.length > CLOSE_UP && <PricesChart view={view} />}
        <FigureCharts view={view} />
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
