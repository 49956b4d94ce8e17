import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Side } from '../../../sdk/index.js';
import { amount, count, plural } from '../../core/format.js';
import type { Stint } from './books.js';
import { Card } from './card.js';
import { bookAt, fillOf, type Scene } from './scene.js';
import { WORDS } from './story.js';
import type { View } from './view.js';

/** How many rows are shown at first, and how many each press of the button adds. */
const [FIRST_ROWS, MORE_ROWS] = [40, 200];

/** What the period's clearing did with an order, as far as the viewer knows. */
function verdictOf(scene: Scene, { trader, side }: Stint, period: number): string | undefined {
  const fill = fillOf(scene, trader, side);
  if (fill?.period === period) return `${WORDS[side].traded} at ${amount(fill[`${side}Price`])}`;
  const ending = scene.traders.get(trader)?.ending;
  return ending?.period === period ? ending.status.replace('-', ' ') : undefined;
}

function Column({ view, side, period }: { view: View; side: Side; period: number }): JSX.Element {
  const { scene, chosen, choose } = view;
  const orders = bookAt(scene, period, side);
  const [most, setMost] = useState(FIRST_ROWS);
  const place = orders.findIndex(({ trader }) => trader === chosen);
  const hidden = orders.length - most - Number(place >= most);
  const rows = useRef<HTMLDivElement>(null);
  // This scrolls the list alone, where scrollIntoView would move the page too.
  useLayoutEffect(() => {
    const list = rows.current!;
    const row = list.querySelector<HTMLElement>('[aria-pressed=true]');
    if (!row) return;
    const least = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(row.offsetTop, Math.max(list.scrollTop, least));
  }, [chosen, place]);
  return (
    <div class={`rp-${side}`}>
      <h4>
        {side === 'buyer' ? 'Bids' : 'Asks'} <span class="rp-note">{count(orders.length)}</span>
      </h4>
      <div class="rp-rows" ref={rows}>
        {orders
          .slice(0, most)
          .concat(place >= most ? orders[place] : [])
          .map((order) => {
            const { trader, value, departure } = order;
            const verdict = verdictOf(scene, order, period);
            const fate = verdict && (verdict.startsWith(WORDS[side].traded) ? 'rp-traded' : 'rp-dropped');
            return (
              <button
                key={trader}
                type="button"
                class={`rp-order ${fate ?? ''}`}
                aria-pressed={trader === chosen}
                title={trader}
                onClick={() => choose(trader)}
              >
                <b>{amount(value)}</b>
                <span>{trader}</span>
                <small>
                  {verdict ?? `until period ${count(departure)}`}
                  {scene.seat !== undefined && scene.traders.has(trader) && ' · own order'}
                  {trader === chosen && place >= most && ` · number ${count(place + 1)}`}
                </small>
              </button>
            );
          })}
        {hidden > 0 && (
          <button type="button" class="rp-link rp-note" onClick={() => setMost(most + MORE_ROWS)}>
            Show more of the other {count(hidden)}
          </button>
        )}
      </div>
    </div>
  );
}

/** The latest book that the viewer knows, and what its clearing did. */
export function Book({ view }: { readonly view: View }): JSX.Element {
  const { scene, clock, now } = view;
  const step = clock.stepOf(Math.min(now, scene.known));
  const period = step < 0 ? 0 : clock.periodAt(step);
  const late = scene.known < now && `sealed: ${plural(scene.rules.patience + 1, 'period')} late`;
  const aside = <span class="rp-note">{late || 'before clearing, with each order’s outcome'}</span>;
  if (period < scene.first) {
    return (
      <Card name="book" title="Order book" aside={aside}>
        <p class="rp-blank">The agent has not yet seen any order book in this replay.</p>
      </Card>
    );
  }
  return (
    <Card name="book" title={`Order book in period ${count(period)}`} aside={aside}>
      <div class="rp-sides">
        <Column view={view} side="buyer" period={period} />
        <Column view={view} side="seller" period={period} />
      </div>
    </Card>
  );
}
