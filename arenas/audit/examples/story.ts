import type { Trader } from '../../../sdk/index.js';
import { amount, moneyAmong } from '../../core/format.js';
import type { Ending } from '../../core/lies/lie.js';
import { liarsOf } from '../coalition.js';
import { changesIn, type PlayedExample } from './changes.js';
import { gainText, lieText, periodsText } from './wording.js';

type Money = (money: number) => string;

function introduction(trader: Trader, money: Money): string {
  const buys = trader.side === 'buyer';
  const worth = buys ? `values the item at ${money(trader.value)}` : `has a cost of ${money(trader.value)}`;
  return `${buys ? 'Buyer' : 'Seller'} ${trader.id} is there in ${periodsText(trader)}, and ${worth}.`;
}

function fate({ side }: Trader, { status, period, price, utility }: Ending, money: Money): string {
  if (price !== null) {
    const trade = `${side === 'buyer' ? 'buys' : 'sells'} at ${money(price)} in period ${period}`;
    return `${trade}, for a utility of ${amount(utility)}`;
  }
  if (status === 'refused') return `is refused in period ${period}, and gets nothing`;
  if (status === 'priced-out') return `is priced out in period ${period}, and gets nothing`;
  return `finds no trade by period ${period}, and gets nothing`;
}

/** An example in words: the liar, the lie, both endings, the gain, and what the lie changed. */
export function storyOf(example: PlayedExample): string {
  const { partner, shill } = example;
  const liars = liarsOf(example);
  const money = moneyAmong(
    liars.flatMap(({ trader: { value }, truthful, lying }) => [
      value,
      truthful.price ?? value,
      lying.price ?? value,
    ]),
  );
  const fates = (way: 'truthful' | 'lying'): string =>
    liars
      .map((liar) => `${partner ? liar.trader.id : 'it'} ${fate(liar.trader, liar[way], money)}`)
      .join('; ');
  const ofShill = ({ order, ending }: NonNullable<typeof shill>): string =>
    `The extra order ${ending.price === null ? 'makes no trade' : fate(order, ending, money)}.`;
  return [
    ...liars.map(({ trader }) => introduction(trader, money)),
    `If ${partner ? 'both tell' : 'it tells'} the truth, ${fates('truthful')}.`,
    `If ${lieText(example, partner ? undefined : 'it')}, ${partner ? 'then ' : ''}${fates('lying')}.`,
    ...(shill ? [ofShill(shill)] : []),
    `The lie gains ${partner ? 'them' : 'it'} ${gainText(example)}.`,
    `What changed: ${changesIn(example).join('; ')}.`,
  ].join(' ');
}
