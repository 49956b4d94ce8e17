import { settlesInTime } from '../../../engine/internal.js';
import type { Side } from '../../../sdk/index.js';
import type { RecordedClaim, RecordedEnding, RecordedTrader } from '../../report/recording/recording.js';
import { amount, count, listed } from '../../core/format.js';
import type { Stint } from './books.js';
import { fillOf, topAt, type Scene } from './scene.js';

export const WORDS = {
  buyer: { order: 'bid', worth: 'value', traded: 'bought', party: 'from', other: 'seller' },
  seller: { order: 'ask', worth: 'cost', traded: 'sold', party: 'to', other: 'buyer' },
} as const;

export const periodsText = (first: number, last: number): string =>
  first === last ? `period ${count(first)}` : `periods ${count(first)} to ${count(last)}`;

/** Two amounts, in all their digits if fewer would make them look the same. */
export const apart = (a: number, b: number): string[] =>
  [a, b].map((money) => (a !== b && amount(a) === amount(b) ? String(money) : amount(money)));

/** How a claim differs from the true type. A late order is not called a lie: latency may be the cause. */
export function claimNote(trader: RecordedTrader, claim: RecordedClaim): string {
  if (claim.withdraw || trader.sentBy !== undefined) return '';
  const { value, departure, arrival, side, claims } = trader;
  const notes = [
    claim.value !== value && `${claim.value > value ? 'above' : 'below'} its ${WORDS[side].worth}`,
    claim === claims[0] && claim.period > arrival && 'placed after its arrival',
    claim.departure !== departure && (claim.departure > departure ? 'overstays' : 'leaves early'),
  ].filter((note) => note !== false);
  return notes.length > 0 ? listed(notes) : 'truthful';
}

/** The best order on the other side of a period's book. */
export function opposingText(scene: Scene, side: Side, period: number): string {
  const top = topAt(scene, period);
  if (!top) return period < scene.first ? 'before this replay' : 'not public yet';
  const best = top[WORDS[side].other];
  return best ? `${amount(best.value)} (${best.trader})` : 'none';
}

function tradeText(
  scene: Scene,
  trader: RecordedTrader,
  { period, price, utility }: RecordedEnding,
): string[] {
  const { id, side, value, departure, claims, sentBy } = trader;
  const { traded, party, other, worth } = WORDS[side];
  const fill = fillOf(scene, id, side);
  const partner = fill ? ` ${party} ${fill.dealer ? 'the dealer' : fill[other]}` : '';
  const trade = `It ${traded}${partner} at ${amount(price!)} in period ${count(period)}.`;
  if (sentBy !== undefined) return [trade, `That adds ${amount(utility)} to the utility of ${sentBy}.`];
  const order = { ...claims.at(-1)!, trader: id, side, arrival: period };
  if (settlesInTime(scene.rules.settlement, order, period, departure))
    return [trade, `Its true ${worth} is ${amount(value)}, so its utility is ${amount(utility)}.`];
  const settled = scene.rules.settlement === 'delayed' ? order.departure : period;
  return [
    trade,
    `The ${side === 'buyer' ? 'item' : 'money'} is due in period ${count(settled)}, after its true departure, ` +
      `and is worth nothing to it. Its utility is ${amount(utility)}.`,
  ];
}

/** The period in which the trader's order came nearest to the best opposing one, or passed it farthest. */
function nearestMiss(
  scene: Scene,
  own: readonly Stint[],
): { period: number; order: Stint; best: Stint; gap: number } | undefined {
  let nearest: ReturnType<typeof nearestMiss>;
  for (const order of own) {
    const changes = scene.tops.filter(({ period }) => order.from < period && period <= order.to);
    for (const period of [Math.max(order.from, scene.first), ...changes.map((top) => top.period)]) {
      const best = period <= order.to ? topAt(scene, period)?.[WORDS[order.side].other] : undefined;
      if (!best) continue;
      const gap = order.side === 'buyer' ? best.value - order.value : order.value - best.value;
      if (!nearest || gap < nearest.gap) nearest = { period, order, best, gap };
    }
  }
  return nearest;
}

/** Describes, from the books, an order that made no trade. Why a mechanism decided as it did is not recorded. */
function evidence(scene: Scene, { id, side }: RecordedTrader): string[] {
  const own = scene.stints.filter(({ trader }) => trader === id);
  if (own.length === 0) return [];
  if (own.at(-1)!.to > scene.known) return ['Some order books from its stay are not public yet.'];
  const when =
    own[0].from < scene.first ? 'While it was in the book during this replay' : 'While it was in the book';
  const [mine, theirs] = [WORDS[side].order, WORDS[WORDS[side].other].order];
  const miss = nearestMiss(scene, own);
  if (!miss) return [`${when}, there was no ${theirs}.`];
  const { period, order, best, gap } = miss;
  const [ownValue, bestValue] = apart(order.value, best.value);
  const pair = `${best.trader}'s ${theirs} of ${bestValue}, against its ${mine} of ${ownValue}`;
  if (gap > 0)
    return [`${when}, no ${theirs} met its ${mine}. The nearest was ${pair} in period ${count(period)}.`];
  return [`The prices crossed in period ${count(period)}: ${pair}.`, whyUnmatched(scene, best, period)];
}

function whyUnmatched(scene: Scene, { trader, side }: Stint, period: number): string {
  const { order, other } = WORDS[side];
  const fill = fillOf(scene, trader, side);
  if (fill?.period === period)
    return `The mechanism matched that ${order} with ${fill.dealer ? 'the dealer' : fill[other]}.`;
  const ending = scene.traders.get(trader)?.ending;
  if (ending?.period === period && ending.status === 'refused')
    return `The mechanism did not admit that ${order}.`;
  return 'The mechanism did not match them. A replay shows its decisions, but not its reasons.';
}

function noTradeText({ claims }: RecordedTrader, { status, period }: RecordedEnding): string {
  const when = `in period ${count(period)}`;
  if (status === 'refused') return `The mechanism refused to admit its order ${when}.`;
  if (status === 'priced-out')
    return `It was priced out ${when}: the mechanism dropped its order, and did not let it wait.`;
  if (status === 'no-order') return `It left ${when}. Its agent had sent no order for it.`;
  if (status === 'invalid-order')
    return `It left ${when}. The market had accepted no order for it, and had rejected at least one.`;
  if (claims.length === 0)
    return `It left ${when}. Its agent sent an order, but latency kept it from reaching the market in time.`;
  if (claims.at(-1)!.withdraw) return `It left ${when}. Its order had been withdrawn.`;
  return `Its order expired ${when}, its claimed departure, without a trade.`;
}

/** What became of a trader, in sentences that hold under any mechanism. */
export function fateOf(scene: Scene, trader: RecordedTrader): string[] {
  const { ending } = trader;
  if (!ending)
    return [
      scene.seat === undefined
        ? 'It is still in the market when this replay ends.'
        : 'It is still in the market.',
    ];
  if (ending.status === 'traded') return tradeText(scene, trader, ending);
  return [noTradeText(trader, ending), ...evidence(scene, trader)];
}
