import type { Clearing, MechanismFigure, NoTradeReason, Reason, Unserved } from '../../sdk/index.js';
import { count, moneyAmong, periodsText } from '../amounts.js';
import type { AuctioneerAccount } from './auctioneer-account.js';
import { PlacedOrder } from './placed-order.js';

/** A reason that a mechanism gave for an order in some consecutive periods. */
export interface GivenReason {
  /** The first of the periods. */
  readonly first: number;
  /** The last of them. */
  readonly last: number;
  /** The reason, as a clause. */
  readonly because: string;
  /** The least aggressive value that would have passed the test that the order failed, if any would. */
  readonly needed?: number;
}

/** Why a trader did not trade. Observers get it, and agents never do. */
export interface Explanation {
  /** A sentence: how the stay ended and, if the mechanism said, why. */
  readonly reason: string;
  /** The `needed` of the reason that ended the stay. For an order that waited to its end, the least aggressive of any period. */
  readonly needed?: number;
  /** The mechanism's reasons, oldest first. Of a long stay, these are the latest few and the one that gave `needed`. */
  readonly reasons: readonly GivenReason[];
}

/** A figure, in a period in which its value changed. */
export interface PlottedFigure extends MechanismFigure {
  /** The period from which it holds. */
  readonly period: number;
}

/** What became of a trader's last order. */
export type LastOrder = 'none' | 'withdrawn' | 'stood';

/** How a stay ended, with no cause and no full stop. */
export function endingText(status: NoTradeReason, period: number, order: LastOrder): string {
  const when = `in period ${count(period)}`;
  if (status === 'refused') return `Its order was refused ${when}`;
  if (status === 'priced-out') return `Its order was priced out ${when}`;
  if (status === 'no-order') return `It left ${when}, and its agent had sent no order for it`;
  if (status === 'invalid-order')
    return `It left ${when}, and the market had rejected its agent's orders for it`;
  if (order === 'none')
    return `It left ${when}, and latency had kept its order from reaching the market in time`;
  if (order === 'withdrawn') return `It left ${when}, and its agent had withdrawn its order`;
  return `Its order expired ${when}`;
}

/** A reason as it was given. Most are never worded, since their orders trade or later reasons replace them. */
interface Note extends Omit<Reason, 'order'> {
  readonly first: number;
  last: number;
}

interface Notes {
  readonly latest: Note[];
  /** The note with the least aggressive `needed`. */
  easiest?: Note;
}

const MOST_KEPT = 12;
const MOST_IN_SENTENCE = 3;

function isRepeated({ because: was, needed }: Note, reason: Reason): boolean {
  const { because } = reason;
  if (needed !== reason.needed || was.length !== because.length) return false;
  return was === because || (typeof was !== 'string' && was.every((part, at) => part === because[at]));
}

function worded({ first, last, because, needed }: Note): GivenReason {
  const parts = typeof because === 'string' ? [because] : because;
  const money = moneyAmong(parts.filter((part) => typeof part === 'number'));
  const text = parts
    .map((part) => (typeof part === 'number' ? money(part) : part))
    .join('')
    .trim();
  const clause = text.endsWith('.') ? text.slice(0, -1) : text;
  return needed === undefined ? { first, last, because: clause } : { first, last, because: clause, needed };
}

/** The latest few different reasons, each with all its periods. */
function everyReason(reasons: readonly GivenReason[]): string {
  const periods = new Map<string, string[]>();
  for (const { because, first, last } of reasons)
    periods.set(because, [...(periods.get(because) ?? []), periodsText(first, last)]);
  const clauses = [...periods].map(([because, when]) => {
    if (when.length === 1) return `in ${when[0]}, ${because}`;
    const spans = when.map((text) => text.slice(text.indexOf(' ') + 1));
    return `in periods ${spans.slice(0, -1).join(', ')} and ${spans.at(-1)}, ${because}`;
  });
  return clauses.slice(-MOST_IN_SENTENCE).join('; ');
}

const isListOf = <Item>(list: readonly Item[], isItem: (item: Item) => boolean): boolean =>
  Array.isArray(list) && list.every(isItem);

const isFigure = (figure: MechanismFigure | undefined): boolean =>
  typeof figure?.name === 'string' && Number.isFinite(figure.value);

const isPart = (part: unknown): boolean => typeof part === 'string' || Number.isFinite(part);
const saysSomething = (part: string | number): boolean => typeof part === 'number' || part.trim() !== '';

const isClause = (because: Reason['because']): boolean =>
  typeof because === 'string'
    ? saysSomething(because)
    : isListOf(because, isPart) && because.some(saysSomething);

const isReason = (reason: Reason | undefined): boolean =>
  typeof reason?.order?.trader === 'string' &&
  isClause(reason.because) &&
  (reason.needed === undefined || (Number.isFinite(reason.needed) && reason.needed >= 0));

/** A clearing's list, if any of its items has the field. Otherwise it is the mechanism's own data under that name. */
const meant = <Item>(list: readonly Item[] | undefined, field: keyof Item): readonly Item[] =>
  Array.isArray(list) && list.some((item?: Item) => item?.[field] !== undefined) ? (list as Item[]) : [];

/** Keeps a mechanism's reasons until their orders leave, and words them. Only a recorded market has one. */
export class Explainer {
  /** The latest clearing's figures, a dealer's stock and cash included. */
  figures: MechanismFigure[] = [];
  private readonly notes = new Map<number, Notes>();
  private readonly plotted = new Map<string, number>();
  private expired = new Set<number>();

  /** @param onFigure - Called when a figure changes. */
  constructor(
    readonly isWanted: () => boolean,
    private readonly onFigure?: (figure: PlottedFigure) => void,
  ) {}

  /** Takes a clearing's reasons and figures, or says what is wrong with them. */
  take(
    period: number,
    clearing: Clearing,
    expired: readonly PlacedOrder[],
    account: AuctioneerAccount,
  ): string | undefined {
    const reasons = meant(clearing.reasons, 'because');
    const figures = meant(clearing.figures, 'name');
    if (!isListOf(reasons, isReason))
      return "reasons must be an array of { order, because, needed? }, where order is the book's own object, because is some text or a list of texts and finite numbers, and needed is a finite number, 0 or more.";
    if (!isListOf(figures, isFigure))
      return 'figures must be an array of { name, value, isPrice? }, where value is a finite number.';
    this.figures = [
      ...figures.map(({ name, value, isPrice }) => ({ name, value, ...(isPrice && { isPrice: true }) })),
      ...account.figures(),
    ];
    for (const figure of this.figures) {
      if (this.plotted.get(figure.name) !== figure.value) this.onFigure?.({ period, ...figure });
      this.plotted.set(figure.name, figure.value);
    }
    this.expired = new Set(expired.map((order) => PlacedOrder.traderIndex(order)));
    // A mechanism may pass on the reasons that another gave for changed copies of the orders. Those may not hold.
    for (const reason of reasons)
      if (reason.order instanceof PlacedOrder) this.note(reason.order, period, reason);
    return undefined;
  }

  private note(order: PlacedOrder, period: number, reason: Reason): void {
    const trader = PlacedOrder.traderIndex(order);
    let notes = this.notes.get(trader);
    if (!notes) this.notes.set(trader, (notes = { latest: [] }));
    const before = notes.latest.at(-1);
    if (before?.last === period - 1 && isRepeated(before, reason)) return void before.last++;
    const { because, needed } = reason;
    // A reason is worded later, and the mechanism may change its list in the meantime.
    const note = { first: period, last: period, because: because.slice(), needed };
    if (notes.latest.push(note) > MOST_KEPT) notes.latest.shift();
    const easiest = notes.easiest?.needed;
    if (needed === undefined) return;
    if (easiest === undefined || (order.side === 'buyer' ? needed < easiest : needed > easiest))
      notes.easiest = note;
  }

  forget(trader: number): void {
    this.notes.delete(trader);
  }

  /** Explains a stay that ended in the latest clearing. */
  explain(trader: number, { status, period }: Unserved, hadOrder: boolean): Explanation {
    const { latest, easiest } = this.notes.get(trader) ?? { latest: [] };
    const kept = easiest && !latest.includes(easiest) ? [easiest, ...latest] : latest;
    const reasons = kept.map(worded);
    const stood = this.expired.has(trader);
    const ending = endingText(status, period, stood ? 'stood' : hadOrder ? 'withdrawn' : 'none');
    const decisive = status === 'expired' ? easiest : latest.findLast(({ last }) => last === period);
    const chosen = decisive && reasons[kept.indexOf(decisive)];
    let cause = '';
    if (status !== 'expired') cause = chosen ? `: ${chosen.because}` : '';
    else if (stood && reasons.length === 1 && reasons[0].first === period) cause = `: ${reasons[0].because}`;
    else if (chosen)
      cause = `; trading was easiest in ${periodsText(chosen.first, chosen.last)}, but even then ${chosen.because}`;
    else if (reasons.length > 0) cause = `${stood ? ':' : ';'} ${everyReason(reasons)}`;
    const needed = chosen?.needed;
    return { reason: `${ending}${cause}.`, ...(needed !== undefined && { needed }), reasons };
  }
}
