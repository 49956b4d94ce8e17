import { importCommand } from './import-command.js';
import type { TraderRows } from './parse-traders.js';
import { quoted, count, plural } from '../core/format.js';
import type { FlaggedCell } from './signs.js';
import { nameOf } from './words.js';
import type { ReadOptions } from '../core/markets/read-options.js';
import type { Notice } from '../core/notice.js';

const FEW = 0.01;
const FAR_LONGER = 10;

/** A few stays that are far longer than the rest: the index of the longest, and the longest of the rest. */
export function outlyingStays(
  stays: Float64Array,
): { index: number; longest: number; outliers: number; usual: number } | undefined {
  const sorted = stays.toSorted().reverse();
  const most = Math.min(Math.max(1, FEW * stays.length), (stays.length - 1) / 2);
  const usual = sorted[Math.floor(most)];
  if (!(sorted[0] > FAR_LONGER * Math.max(1, usual))) return undefined;
  return { index: stays.indexOf(sorted[0]), longest: sorted[0], outliers: sorted.indexOf(usual), usual };
}

/** @param whose - The row with the longest stay. */
export function longStayNotice(
  whose: string,
  { longest, outliers, usual }: NonNullable<ReturnType<typeof outlyingStays>>,
  fix: string,
): Notice {
  const rest = outliers === 1 ? 'No other stay is' : `Only ${count(outliers)} stays are`;
  return {
    code: 'long-stay',
    message:
      `${whose} stays ${plural(longest, 'period')}, and so sets the maximal patience K for everybody. ${rest} longer than ${count(usual)}. ` +
      `Chain's mechanisms look back K periods to admit an order, so a large K may cost them trades. ${fix}`,
  };
}

export const negativeCostsNotice = (file: string, line: number, cost: number): Notice => ({
  code: 'negative-costs',
  message:
    `The sellers' values in ${file} are negative, so the paper's sign convention was assumed: -${cost} on line ${line} ` +
    `was read as a cost of ${cost}. If so, drop the signs. If they are real prices below 0, add one amount to every value, so that none is negative.`,
});

export const mixedMarketsNotice = (file: string, { column, cell, line }: FlaggedCell): Notice => ({
  code: 'mixed-markets',
  message:
    `All rows of ${file} were put in one market, though its column ${quoted(column)} changes to ${quoted(cell)} on line ${line}. ` +
    'Orders for different goods, or in different currencies, would trade with each other. Give each market a file of its own, in one currency.',
});

/** The ways in which a trader file may not mean what was read from it. */
export function fileNotices(file: string, rows: TraderRows, options: ReadOptions): Notice[] {
  const { traders, lines, quantity, markets, negativeSellerLine } = rows;
  const notices: Notice[] = [];
  if (quantity) {
    const { column, line, cell } = quantity;
    const flags = nameOf(column) === 'quantity' ? [] : ['--column', `quantity=${column}`];
    notices.push({
      code: 'quantity-ignored',
      message:
        `Each row of ${file} was read as one unit, though its column ${quoted(column)} has ${quoted(cell)} on line ${line}. ` +
        `To make a trader of each unit, run:\n  ${importCommand(file, flags, options)}`,
    });
  }
  if (markets) notices.push(mixedMarketsNotice(file, markets));
  if (negativeSellerLine) {
    const { value } = traders[lines.indexOf(negativeSellerLine)];
    notices.push(negativeCostsNotice(file, negativeSellerLine, value));
  }
  const long =
    options.patience === undefined &&
    outlyingStays(new Float64Array(traders.map(({ arrival, departure }) => departure - arrival)));
  if (long) {
    const whose = `The trader ${quoted(traders[long.index].id)}, on line ${lines[long.index]} of ${file},`;
    const command = importCommand(file, ['--max-stay', String(long.usual)], options);
    notices.push(longStayNotice(whose, long, `To cut long stays, run:\n  ${command}`));
  }
  return notices;
}
