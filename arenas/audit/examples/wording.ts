import type { Trader } from '../../../sdk/index.js';
import { amount, listed, moneyAmong, plural } from '../../core/format.js';
import type { AuditExample, Manipulation } from '../result.js';
import type { Claim } from '../../core/lies/lie.js';

export const stayText = ({ arrival, departure }: Claim): string =>
  arrival === departure ? `${arrival}` : `${arrival} to ${departure}`;

export const periodsText = (stay: Claim): string =>
  `period${stay.arrival === stay.departure ? '' : 's'} ${stayText(stay)}`;

const worthWord = ({ side }: Trader): string => (side === 'buyer' ? 'value' : 'cost');

function claimText(truth: Trader, claim: Claim): string {
  const money = moneyAmong([truth.value, claim.value]);
  const parts: string[] = [];
  if (claim.arrival !== truth.arrival) parts.push(`to arrive in period ${claim.arrival}`);
  if (claim.departure !== truth.departure) parts.push(`to depart in period ${claim.departure}`);
  if (claim.value !== truth.value) parts.push(`a ${worthWord(truth)} of ${money(claim.value)}`);
  return listed(parts);
}

/** "A claims a value of 5", or the like for a shill or a pair. */
export function lieText(manipulation: Manipulation, subject = manipulation.trader.id): string {
  const { trader, claim, lies, shill, partner } = manipulation;
  if (shill) {
    const { id, side, value } = shill.order;
    const order = `${side === 'buyer' ? 'a bid' : 'an ask'} of ${moneyAmong([value, trader.value])(value)}`;
    return `${subject} adds ${order} for ${periodsText(shill.order)} under the id ${id}`;
  }
  const claims = lies.length > 0 ? [`${subject} claims ${claimText(trader, claim)}`] : [];
  if (partner?.lies.length)
    claims.push(`${partner.trader.id} claims ${claimText(partner.trader, partner.claim)}`);
  return claims.join(', and ');
}

/** Who gains: a trader, or a pair. */
export const liarsText = ({ trader, partner }: Manipulation): string =>
  partner ? `${trader.id} and ${partner.trader.id}` : trader.id;

/** "5 (50% of its value)". */
export function gainText({ gain, gainShare, trader, partner }: Manipulation, whose = 'its'): string {
  if (gainShare === null) return amount(gain);
  const base = partner ? 'their two values' : `${whose} ${worthWord(trader)}`;
  const percent =
    gainShare < 1e-4 ? 'under 0.01' : amount(100 * Number(gainShare.toPrecision(gainShare < 1 ? 2 : 3)));
  return `${amount(gain)} (${percent}% of ${base})`;
}

/** Where an example comes from. */
export const originText = ({ found, traders, patience }: AuditExample): string =>
  `${liarsText(found)} could have gained ${gainText(found)} in the audited market. This example is that case, reduced to fewer traders ` +
  `and rounder numbers where possible: ${plural(traders.length, 'trader')}, and a maximal patience of ${patience}.`;
