import { keyword } from '../trader-files/words.js';
import { faultOf } from './left-out.js';
import type { EventKind, LoggedOrder } from './orders.js';

/** The cause for an order that a log changes or ends well before it opens it. */
export const BEFORE_OPENING = 'departs-before-arrival';

function meaningOf(word: string): EventKind {
  if (/part|chang|modif|amend|updat|replac/i.test(word)) return 'changes';
  if (/delet|cancel|remov|fill|execut|expir|clos|done|withdr/i.test(word)) return 'closes';
  if (/creat|new|add|open|plac|submit|insert|enter/i.test(word)) return 'opens';
  return /^(?:trade|match|(?:exec|del|cxl)$)/i.test(word) ? 'closes' : undefined;
}

const MOST_WORDS = 100;

/** Reads a log's words for its events. It remembers them, since a log has only a few. */
export function eventReader(): (word?: string) => EventKind {
  const kinds = new Map<string, EventKind>();
  return (word = '') => {
    if (kinds.has(word)) return kinds.get(word);
    const kind = meaningOf(keyword(word));
    if (kinds.size < MOST_WORDS) kinds.set(word, kind);
    return kind;
  };
}

/** Whether such an event can only follow an opening. */
export const follows = (kind: EventKind): boolean => kind === 'changes' || kind === 'closes';

/** How to tell the order of a log's events. */
export interface EventOrder {
  /** Decides between events of one moment that do not say what they are. */
  readonly newestFirst: boolean;
  /** How long before its opening an order's other events may be stamped, as clocks and queues disagree. */
  readonly slack: bigint;
}

function isEarlier(event: LoggedOrder, order: LoggedOrder, newestFirst: boolean): boolean {
  if (event.firstEvent === 'opens' && follows(order.firstEvent)) return true;
  if (order.firstEvent === 'opens' && follows(event.firstEvent)) return false;
  if (event.arrival !== order.arrival) return event.arrival < order.arrival;
  // Of two complete events at one moment, the one that ends or changes the order did not place it.
  const [placing, other] = follows(order.firstEvent) ? [event, order] : [order, event];
  if (follows(other.firstEvent) && !follows(placing.firstEvent) && !placing.fault && placing.quantity !== 0)
    return placing === event;
  // An event that leaves nothing of the order did not place it.
  return (event.quantity === 0) === (order.quantity === 0) ? newestFirst : order.quantity === 0;
}

function isLatest(event: LoggedOrder, order: LoggedOrder, earlier: boolean, newestFirst: boolean): boolean {
  if (earlier) return false;
  if (order.lastEvent === 'opens' && order.rows === 1 && follows(event.lastEvent)) return true;
  if (event.arrival !== order.departure) return event.arrival > order.departure!;
  return event.lastEvent === 'closes' || (order.lastEvent !== 'closes' && !newestFirst);
}

/** Adds an event to its order. Only the first must be complete: a cancellation often has no price or side. */
export function joined(
  order: LoggedOrder,
  event: LoggedOrder,
  { newestFirst, slack }: EventOrder,
): LoggedOrder {
  const earlier = isEarlier(event, order, newestFirst);
  const [first, later] = earlier ? [event, order] : [order, event];
  let { fault } = first;
  if (first.arrival - later.arrival > slack) {
    const problem =
      `This opens an order that line ${later.line} ${later.firstEvent === 'closes' ? 'ends' : 'changes'} at an earlier time. ` +
      'If the clocks went back, give the times their offsets from UTC. If the id was used again, give each order its own.';
    fault ??= faultOf(first.line, 'time', problem, BEFORE_OPENING);
  }
  const changesPrice = later.firstEvent !== 'closes' && later.quantity !== 0;
  return {
    line: first.line,
    side: first.side,
    quantity: first.quantity,
    owner: first.owner,
    firstEvent: first.firstEvent,
    arrival: first.arrival,
    fault,
    // An event with no price must not hide that of a later amendment from the opening, which is yet to be read.
    value: Number.isNaN(first.value) && changesPrice ? later.value : first.value,
    departure: event.arrival > order.departure! ? event.arrival : order.departure,
    lastEvent: isLatest(event, order, earlier, newestFirst) ? event.lastEvent : order.lastEvent,
    rows: order.rows + 1,
    // A missing price is NaN, which differs from nothing here.
    repriced: order.repriced || (changesPrice && Math.abs(first.value - later.value) > 0),
    reused:
      order.reused ||
      (first.firstEvent === 'opens' && later.firstEvent === 'opens') ||
      (!first.fault && !later.fault && first.side !== later.side),
  };
}
