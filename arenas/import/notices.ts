import { quoted, count, percent, plural } from '../core/format.js';
import { nameOf } from '../trader-files/words.js';
import type { FlaggedCell } from '../trader-files/signs.js';
import { follows } from './events.js';
import { isBadRow } from './left-out.js';
import type { Conversion, Placed } from './conversion.js';
import {
  longStayNotice,
  mixedMarketsNotice,
  negativeCostsNotice,
  outlyingStays,
} from '../trader-files/notices.js';
import type { Notice } from '../core/notice.js';
import type { ResultHeader } from '../core/output.js';
import type { ImportResult } from './result.js';

interface LogCheck {
  readonly code: string;
  readonly holds: (placed: Placed) => boolean;
  /** Follows "For 3 of the 10 orders, such as …,". */
  readonly says: string;
}

const LOG_CHECKS: readonly LogCheck[] = [
  {
    code: 'before-log',
    holds: ({ order }) => follows(order.firstEvent),
    says: 'the first event changes or ends an order that was placed before the log began. That event was used as the arrival, so the stay is too short. To leave out such orders, remove their rows.',
  },
  {
    code: 'never-closed',
    holds: ({ order, assumed }) => !assumed && (order.lastEvent === 'opens' || order.lastEvent === 'changes'),
    says: 'the log ends with the order still open. Its last event was used as the departure, so the stay is too short. --stay gives a stay to those with a single event.',
  },
  {
    code: 'one-event',
    holds: ({ order, assumed }) => !assumed && order.rows === 1 && !order.firstEvent,
    says: 'the log has a single event, which was used as both arrival and departure. Such an order may have been placed before the log began, or never closed. --stay gives them a stay.',
  },
  {
    code: 'price-changed',
    holds: ({ order }) => order.repriced,
    says: 'a later event has another price. The first price holds for the whole stay. To count a change as a new order, give it a new id.',
  },
  {
    code: 'id-reused',
    holds: ({ order }) => order.reused,
    says: 'the id is opened twice, or is on both sides, so it may stand for several orders. They became one, with the terms of the first. Give each its own id.',
  },
];

/** Rounding that loses a smaller share of the quantity than this gets no notice. */
const NEGLIGIBLE = 0.01;

const whose = ({ id, order }: Placed): string => `order ${quoted(id)} on line ${order.line}`;

function* leftOutNotices({ leftOut, rows }: Figures): Generator<Notice> {
  const rejected = leftOut.find(({ cause }) => cause === 'rejected');
  if (rejected) {
    const message = `The log has rejections, the first on line ${rejected.line}. They were left out with the orders that they ended, ${plural(rejected.rows, 'row')} in all. If the word only means that an order did not trade, write "expired" in its place.`;
    yield { code: 'rejected-orders', message };
  }
  const bad = leftOut.filter(({ cause }) => isBadRow(cause));
  if (bad.length === 0) return;
  const omitted = bad.reduce((sum, cause) => sum + cause.rows, 0);
  yield {
    code: 'rows-left-out',
    message:
      `${count(omitted)} of the ${plural(rows, 'row')} could not be used (${bad.map((cause) => `${cause.cause}: ${count(cause.rows)}`).join(', ')}). ` +
      'If they differ from the rest, the market does too. Fix them to keep them.',
  };
}

const shown = ({ column, cell, line }: FlaggedCell): string =>
  `the column ${quoted(column)} has ${quoted(cell)} on line ${line}`;

function* columnNotices(file: string, { reader }: Conversion): Generator<Notice> {
  const { quantity, price, days, markets, repeatedId, events, total, rejection, marketOrder } =
    reader.signs.seen;
  const { header, places } = reader.table;
  for (const { given } of reader.filter.unseen) {
    const message = `No row has the text in --where ${quoted(given)}, so that condition changed nothing. Check its spelling.`;
    yield { code: 'where-unmatched', message };
  }
  if (quantity) {
    const message = `Each order was read as one unit, though ${shown(quantity)}. If that is its quantity, name it in --column.`;
    yield { code: 'quantity-ignored', message };
  }
  if (price) {
    const message = `The column "value" was read as the price of one unit, though ${shown(price)}. If it is the price times the quantity, give ${quoted(`value=${price.column}`)} in --column. If not, give "value=value".`;
    yield { code: 'price-ignored', message };
  }
  if (markets) yield mixedMarketsNotice(file, markets);
  if (days && !reader.times.hasDates) {
    const ours = reader.isLog ? 'time' : 'arrival';
    const message = `The times have no date, and the column ${quoted(days.column)} changes on line ${days.line}, so different days fall into the same periods. If they are times of day or hours, give ${quoted(`${ours}=${days.column}+${header.titles[places[ours]]}`)} in --column, and a --period-length such as 1h. If not, import one day at a time.`;
    yield { code: 'date-ignored', message };
  } else if (reader.midnight.line) {
    const message = `The times seem to pass midnight at line ${reader.midnight.line}. They have no date and were read as one day, so the hours after midnight come first, and stays across it are wrong. Give the times their dates, or write 01:00 of the next day as 25:00:00.`;
    yield { code: 'past-midnight', message };
  }
  const event = repeatedId ?? events;
  if (event) {
    const message = `Each row was read as a new order, though ${shown(event)}${repeatedId ? ', as on an earlier line' : ''}. If the rows are events, such as cancellations, name the columns id and time in --column, and not arrival.`;
    yield { code: 'events-as-orders', message };
  }
  if (rejection) {
    const message = `Every row was read as an order, though ${shown(rejection)}. If such orders never reached the market, leave them out with --where. If they only did not trade, keep them.`;
    yield { code: 'rejected-orders', message };
  }
  if (marketOrder) {
    const message = `Each price was read as a value, though ${shown(marketOrder)}, and a market order has no limit. Write the worst price that such an order would accept, or remove its rows.`;
    yield { code: 'market-orders', message };
  }
  if (total) {
    const message = `Every row was read as an order, though ${shown(total)}. If that row adds up others, they count twice. Remove it, and any like it.`;
    yield { code: 'total-row', message };
  }
}

type Figures = Omit<ImportResult, keyof ResultHeader<'import'> | 'config'>;

/** Goes through the orders once, for the result's figures and for all that may mislead in them. */
export function review(file: string, conversion: Conversion): { figures: Figures; notices: Notice[] } {
  const { reader, leftOut, start, negativeSellerLine } = conversion;
  // Events in the wrong order would be blamed on the log.
  const applicable = reader.isLog && !reader.midnight.line ? LOG_CHECKS : [];
  const checks = applicable.map((check) => ({ ...check, orders: 0, first: '' }));
  const stays = new Float64Array(reader.orders.size);
  const sides = { buyer: 0, seller: 0 };
  let [orders, lastPeriod, staysCut, lost, longestStay, longest, cost] = [0, 0, 0, 0, -1, '', 0];
  for (const placed of conversion.placed()) {
    for (const check of checks) if (check.holds(placed) && check.orders++ === 0) check.first = whose(placed);
    if (placed.order.line === negativeSellerLine) cost = placed.value;
    lost += placed.remainder;
    if (placed.lots === 0) continue;
    const stay = (stays[orders++] = placed.departure - placed.arrival);
    if (stay > longestStay) [longestStay, longest] = [stay, whose(placed)];
    sides[placed.side] += placed.lots;
    lastPeriod = Math.max(lastPeriod, placed.departure);
    if (placed.cut) staysCut++;
  }
  const { buyer: buyers, seller: sellers } = sides;
  const traders = buyers + sellers;
  const figures = {
    rows: reader.rows,
    orders,
    traders,
    buyers,
    sellers,
    leftOut,
    unusedColumns: reader.unused.all.map(({ column }) => nameOf(column)),
    unused: reader.unused.all,
    start,
    lastPeriod,
    longestStay,
    staysCut,
  };

  const notices = [...leftOutNotices(figures), ...columnNotices(file, conversion)];
  for (const { code, says, orders, first } of checks) {
    const which =
      orders === 1
        ? `the ${first}`
        : `${count(orders)} of the ${count(reader.orders.size)} orders, such as the ${first}`;
    if (orders > 0) notices.push({ code, message: `For ${which}, ${says}` });
  }
  if (lost >= NEGLIGIBLE * (lost + traders)) {
    const message = `${percent(lost / (lost + traders))} of the quantity fills no whole lot, and gave no trader. To keep more of it, give a smaller --lot.`;
    notices.push({ code: 'part-lots', message });
  }
  if (buyers === 0 || sellers === 0) {
    const message = `There is no ${buyers === 0 ? 'buyer' : 'seller'}, so nobody can trade. Check the column side, and --sides.`;
    notices.push({ code: 'one-side', message });
  }
  if (negativeSellerLine) notices.push(negativeCostsNotice(file, negativeSellerLine, cost));
  const long = staysCut === 0 && outlyingStays(stays.subarray(0, orders));
  if (long) notices.push(longStayNotice(`The ${longest}`, long, 'To cut long stays, add --max-stay.'));
  return { figures, notices };
}
