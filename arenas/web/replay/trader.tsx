import type { JSX } from 'preact';
import type { RecordedTrader } from '../../report/recording/recording.js';
import { amount, count, periodsText, plural } from '../../core/format.js';
import { Card } from './card.js';
import { claimNote, fateOf, opposingText, WORDS } from './story.js';
import { TraderMenu } from './trader-menu.js';
import type { View } from './view.js';

const MOST_ROWS = 200;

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

/** The mechanism's reason in each period, unless the trader's story has them all. */
function Reasons({ view, trader }: { view: View; trader: RecordedTrader }): JSX.Element | null {
  const { scene, now, goTo } = view;
  const { reason = '', reasons = [] } = trader.ending ?? {};
  if (reasons.every(({ because }) => reason.includes(because))) return null;
  const hasGaps = reasons.some(
    ({ first }, at) => first > (at > 0 ? reasons[at - 1].last + 1 : trader.claims[0].period),
  );
  return (
    <div class="rp-claims rp-reasons">
      <table>
        <thead>
          <tr>
            <th>Period</th>
            <th>Why it did not trade then</th>
          </tr>
        </thead>
        <tbody>
          {reasons.map(({ first, last, because }) => (
            <tr class={first > now ? 'rp-later' : ''}>
              <td>
                <button
                  type="button"
                  class="rp-link"
                  disabled={first < scene.first}
                  onClick={() => goTo(first)}
                >
                  {first === last ? count(first) : `${count(first)}–${count(last)}`}
                </button>
              </td>
              <td>{because}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {hasGaps && <p class="rp-note">The replay holds no reason for its other periods.</p>}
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
      <p class={`rp-fate ${tone}`}>
        {ending && ending.period > now && <small>What happens later</small>}
        {fateOf(scene, trader).join(' ')}
      </p>
      <Claims view={view} trader={trader} />
      <Reasons view={view} trader={trader} />
    </>
  );
}

/** One trader's true type, its claims, and what became of it. */
export function TraderCard({ view }: { readonly view: View }): JSX.Element {
  const { scene, chosen } = view;
  const { traders, seat } = scene;
  const trader = chosen === undefined ? undefined : traders.get(chosen);
  const absent =
    seat === undefined
      ? `${chosen} is not in this market.`
      : `The true type of ${chosen} is hidden. It belongs to another agent, or has not arrived yet.`;
  return (
    <Card name="trader" title="Trader details" aside={<TraderMenu view={view} />}>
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
