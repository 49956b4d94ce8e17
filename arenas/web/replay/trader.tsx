import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { RecordedTrader } from '../../report/recording/recording.js';
import { amount, count, plural } from '../../core/format.js';
import { Card } from './card.js';
import { claimNote, fateOf, opposingText, periodsText, WORDS } from './story.js';
import type { View } from './view.js';

const MOST_ROWS = 200;
const { compare: byId } = new Intl.Collator('en', { numeric: true });

function Claims({ view, trader }: { view: View; trader: RecordedTrader }): JSX.Element | null {
  const { scene, now, goTo } = view;
  const { order, other } = WORDS[trader.side];
  const rejections = scene.rejections.filter((one) => one.trader === trader.id && one.agent === trader.agent);
  const rows = [...trader.claims, ...rejections].sort((a, b) => a.period - b.period);
  if (rows.length === 0) return null;
  return (
    <div class="rp-claims">
      <table>
        <thead>
          <tr>
            <th>Period</th>
            <th>Order</th>
            <th class="rp-number">Best {WORDS[other].order} then</th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map((row) => (
            <tr class={row.period > now ? 'rp-later' : ''}>
              <td>
                <button
                  type="button"
                  class="rp-link"
                  disabled={row.period < scene.first}
                  onClick={() => goTo(row.period)}
                >
                  {count(row.period)}
                </button>
              </td>
              {'explanation' in row ? (
                <td colSpan={2} class="rp-bad">
                  Rejected. {row.explanation}
                </td>
              ) : (
                <>
                  <td>
                    {row.withdraw
                      ? `withdraws its ${order}`
                      : `${order}s ${amount(row.value)} until period ${count(row.departure)}`}
                    <small>{claimNote(trader, row)}</small>
                  </td>
                  <td class="rp-number">{opposingText(scene, trader.side, row.period)}</td>
                </>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MOST_ROWS && <p class="rp-note">and {count(rows.length - MOST_ROWS)} more</p>}
    </div>
  );
}

function Story({ view, trader }: { view: View; trader: RecordedTrader }): JSX.Element {
  const { scene, now } = view;
  const { id, side, value, arrival, departure, owner, sentBy, ending } = trader;
  const { label, latency = 0 } = scene.scores.find(({ agent }) => agent === trader.agent)!;
  const facts =
    sentBy === undefined
      ? {
          [`True ${WORDS[side].worth}`]: amount(value),
          'True stay': periodsText(arrival, departure),
          Agent: label,
          Owner: owner,
          Latency: latency > 0 && plural(latency, 'period'),
        }
      : { 'Extra order sent by': sentBy };
  const tone = !ending?.utility ? '' : ending.utility > 0 ? 'rp-gain' : 'rp-loss';
  return (
    <>
      <dl>
        <div>
          <dt>{side === 'buyer' ? 'Buyer' : 'Seller'}</dt>
          <dd class={`rp-${side}`}>{id}</dd>
        </div>
        {Object.entries(facts).map(
          ([term, fact]) =>
            fact && (
              <div>
                <dt>{term}</dt>
                <dd>{fact}</dd>
              </div>
            ),
        )}
      </dl>
      <Claims view={view} trader={trader} />
      <p class={`rp-fate ${tone}`}>
        {ending && ending.period > now && <small>What happens later</small>}
        {fateOf(scene, trader).join(' ')}
      </p>
    </>
  );
}

/** One trader's true type, its claims, and what became of it. */
export function TraderCard({ view }: { readonly view: View }): JSX.Element {
  const { scene, now, chosen, choose, goTo } = view;
  const { traders, seat } = scene;
  const trader = chosen === undefined ? undefined : traders.get(chosen);
  // There may be thousands, and the list changes only as an agent's traders arrive.
  const options = useMemo(
    () => (
      <>
        {[...traders.keys()].sort(byId).map((id) => (
          <option value={id}>{id}</option>
        ))}
      </>
    ),
    [seat, traders.size],
  );
  function pick(id: string): void {
    const { arrival, ending } = traders.get(id)!;
    choose(id);
    if (seat === undefined && (now < arrival || now > (ending?.period ?? now)))
      goTo(ending?.period ?? arrival);
  }
  const menu = (
    <select
      aria-label="Trader"
      value={trader?.id ?? ''}
      onChange={({ currentTarget }) => pick(currentTarget.value)}
    >
      <option value="" disabled>
        Choose…
      </option>
      {options}
    </select>
  );
  const absent =
    seat === undefined
      ? `${chosen} is not in this market.`
      : `The true type of ${chosen} is hidden. It belongs to another agent, or has not arrived yet.`;
  return (
    <Card name="trader" title="Trader details" aside={menu}>
      {trader ? (
        <Story view={view} trader={trader} />
      ) : (
        <p class="rp-blank">
          {chosen === undefined
            ? 'Choose a trader or click an order to see its true value, its orders and its outcome.'
            : absent}
        </p>
      )}
    </Card>
  );
}
