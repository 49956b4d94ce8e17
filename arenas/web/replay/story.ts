import { beats, endingText, settlesInTime } from '../../../engine/internal.js';
import type { NoTradeReason, Side } from '../../../sdk/index.js';
import type { RecordedClaim, RecordedEnding, RecordedTrader } from '../../report/recording/recording.js';
import { amount, count, listed, moneyAmong, periodsText } from '../../core/format.js';
import type { Stint } from './books.js';
import { fillOf, topAt, type Scene } from './scene.js';

export const WORDS = {
  buyer: { order: 'bid', worth: 'value', traded: 'bought', party: 'from', other: 'seller' },
  seller: { order: 'ask', worth: 'cost', traded: 'sold', party: 'to', other: 'buyer' },
} as const;

/** Two amounts, in all their digits if fewer would make them look the same. */
export const apart = (a: number, b: number): string[] => [a, b].map(moneyAmong([a, b]));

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

/** What the books show of an order that made no trade. These are facts, and not its cause. */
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
  return [`The prices crossed in period ${count(period)}: ${pair}.`];
}

/** Which claims would have passed the test that the order failed, and whether the truth is among them. */
function neededText({ side, value, claims, sentBy }: RecordedTrader, needed: number): string {
  const { order, worth } = WORDS[side];
  if (side === 'seller' && needed === 0) return 'Only an ask of 0 could have passed that test.';
  const money = moneyAmong([needed, value, claims.at(-1)!.value]);
  const passing = `Any ${order} ${side === 'buyer' ? 'above' : 'below'} ${money(needed)} would have passed that test`;
  const truthPasses = sentBy === undefined && beats(side, value, needed);
  return `${passing}${truthPasses ? `, as would its true ${worth} of ${money(value)}` : ''}.`;
}

/** The part of its stay that a late or shortened order covered. The mechanism's reasons know nothing of the rest. */
function shortStayText({ arrival, departure, claims, sentBy }: RecordedTrader): string[] {
  const last = claims.at(-1);
  if (!last || last.withdraw || sentBy !== undefined) return [];
  const [from, to] = [claims[0].period, Math.min(last.departure, departure)];
  if (from > to || (from === arrival && to === departure)) return [];
  return [
    `Its order covered only ${periodsText(from, to)} of its true stay, ${periodsText(arrival, departure)}.`,
  ];
}

function noTradeText(
  scene: Scene,
  trader: RecordedTrader,
  status: NoTradeReason,
  ending: RecordedEnding,
): string[] {
  const { period, reason, needed, reasons = [] } = ending;
  const last = trader.claims.at(-1);
  const sentence =
    reason ?? `${endingText(status, period, !last ? 'none' : last.withdraw ? 'withdrawn' : 'stood')}.`;
  if (needed !== undefined) return [sentence, neededText(trader, needed)];
  const isExplained = status === 'expired' ? reasons.length > 0 : reasons.at(-1)?.last === period;
  if (!last || isExplained) return [sentence];
  return [
    sentence,
    scene.seat === undefined ? 'The mechanism gave no reason.' : "Agents are not told a mechanism's reasons.",
    ...(status === 'refused' ? [] : evidence(scene, trader)),
  ];
}

/** What became of a trader and, as far as the viewer knows, why. */
export function fateOf(scene: Scene, trader: RecordedTrader): string[] {
  const { ending } = trader;
  if (!ending)
    return [
      scene.seat === undefined
        ? 'It is still in the market when this replay ends.'
        : 'It is still in the market.',
    ];
  if (ending.status === 'traded') return tradeText(scene, trader, ending);
  return [...noTradeText(scene, trader, ending.status, ending), ...shortStayText(trader)];
}
