import type { ComponentChildren, JSX } from 'preact';
import type { Fill, Side } from '../../../sdk/index.js';
import { amount, count, listed } from '../../core/format.js';
import { Card } from './card.js';
import { apart, WORDS } from './story.js';
import type { View } from './view.js';

const MOST_LINES = 60;

/** All that the viewer learned in the period, trades first. */
export function News({ view }: { readonly view: View }): JSX.Element {
  const { scene, now, choose } = view;
  const name = (id: string, side: Side): JSX.Element => (
    <button type="button" class={`rp-link rp-${side}`} onClick={() => choose(id)}>
      {id}
    </button>
  );
  function trade(fill: Fill): ComponentChildren {
    const [paid, received] = apart(fill.buyerPrice, fill.sellerPrice);
    const party = (side: Side, dealer: string): ComponentChildren =>
      fill.dealer === side ? dealer : name(fill[side], side);
    const rest = `${paid === received ? '' : `, who receives ${received}`}.`;
    return [
      fill.period < now && `Period ${count(fill.period)}: `,
      party('buyer', 'The dealer'),
      ` pays ${paid} for an item from `,
      party('seller', 'the dealer'),
      rest,
    ];
  }

  const lines = scene.fills.filter(({ period }) => period === Math.min(now, scene.known)).map(trade);
  for (const { agent, trader, period, explanation } of scene.rejections) {
    if (period !== now) continue;
    const { label } = scene.scores.find((score) => score.agent === agent)!;
    lines.push(
      <span class="rp-bad">
        An order from {label}
        {trader && ` for ${trader}`} is rejected. {explanation}
      </span>,
    );
  }
  for (const { id, side, arrival, value, claims, ending, sentBy } of scene.traders.values()) {
    const { worth, order, traded } = WORDS[side];
    const claim = claims.findLast(({ period }) => period === now);
    const deeds = [
      arrival === now && sentBy === undefined && `arrives with a ${worth} of ${amount(value)}`,
      claim && (claim.withdraw ? `withdraws its ${order}` : `${order}s ${amount(claim.value)}`),
      ending?.period === now &&
        (ending.price === undefined
          ? `leaves (${ending.status.replace('-', ' ')})`
          : `has ${traded} at ${amount(ending.price)}`),
    ].filter((deed) => typeof deed === 'string');
    if (deeds.length > 0) lines.push([name(id, side), ` ${listed(deeds)}.`]);
  }
  return (
    <Card name="news" title={`In period ${count(now)}`}>
      <ul>
        {lines.slice(0, MOST_LINES).map((line) => (
          <li>{line}</li>
        ))}
        {lines.length > MOST_LINES && <li class="rp-note">and {count(lines.length - MOST_LINES)} more</li>}
        {lines.length === 0 && <li class="rp-note">There are no arrivals, orders or trades to show.</li>}
      </ul>
    </Card>
  );
}
