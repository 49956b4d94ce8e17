import type { Trader } from '../../../sdk/index.js';
import { amount, listed } from '../../report/format.js';
import type { Claim, Ending, Manipulation } from '../result.js';

/** Money in the usual few digits, unless those would make two different amounts of a story look the same. */
export function moneyAmong(amounts: readonly number[]): (money: number) => string {
  const distinct = [...new Set(amounts)];
  return new Set(distinct.map(amount)).size === distinct.length ? amount : String;
}

export const stayText = ({ arrival, departure }: Claim): string =>
  arrival === departure ? `${arrival}` : `${arrival} to ${departure}`;

export function claimText(truth: Trader, claim: Claim): string {
  const money = moneyAmong([truth.value, claim.value]);
  const parts: string[] = [];
  if (claim.arrival !== truth.arrival) parts.push(`to arrive in period ${claim.arrival}`);
  if (claim.departure !== truth.departure) parts.push(`to depart in period ${claim.departure}`);
  if (claim.value !== truth.value) {
    parts.push(`a ${truth.side === 'buyer' ? 'value' : 'cost'} of ${money(claim.value)}`);
  }
  return listed(parts);
}

/** Who, the lie, what happened both ways, and the gain. */
export function storyOf({ trader, claim, gain, truthful, lying }: Manipulation): string {
  const buys = trader.side === 'buyer';
  const money = moneyAmong([trader.value, truthful.price ?? trader.value, lying.price ?? trader.value]);
  const fate = ({ status, period, price, utility }: Ending): string => {
    if (price !== null) {
      return `${buys ? 'buys' : 'sells'} at ${money(price)} in period ${period}, for a utility of ${amount(utility)}`;
    }
    if (status === 'refused') return `is refused in period ${period}, and gets nothing`;
    if (status === 'priced-out') return `is priced out in period ${period}, and gets nothing`;
    return `finds no trade by period ${period}, and gets nothing`;
  };
  const periods = `period${trader.arrival === trader.departure ? '' : 's'} ${stayText(trader)}`;
  const worth = buys ? `values the item at ${money(trader.value)}` : `has a cost of ${money(trader.value)}`;
  return (
    `${buys ? 'Buyer' : 'Seller'} ${trader.id} is there in ${periods}, and ${worth}. ` +
    `If it tells the truth, it ${fate(truthful)}. ` +
    `If it claims ${claimText(trader, claim)}, it ${fate(lying)}. ` +
    `The lie gains it ${amount(gain)}.`
  );
}
