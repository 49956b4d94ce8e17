import type { Fill } from '../../../sdk/index.js';
import { listed, plural } from '../../core/format.js';
import type { Ending } from '../../core/lies/lie.js';
import { liarsOf } from '../coalition.js';
import type { AuditExample, Liar, Manipulation } from '../result.js';
import { moneyAmong } from './wording.js';

/** An example, before it has a story. */
export type Told = Manipulation & Pick<AuditExample, 'traders' | 'truthfulPlay' | 'lyingPlay'>;

/** What became of one trader, both ways. */
type Change = Pick<Liar, 'trader' | 'truthful' | 'lying'>;

const MOST_NAMED = 3;

const traded = ({ price }: Ending): boolean => price !== null;

/** "A is admitted", or "A, B, C and 2 others are admitted". Nothing, if there is nobody. */
function all(changes: readonly Change[], [one, several]: readonly string[], rest: string): string[] {
  const ids = changes.map(({ trader }) => trader.id);
  if (ids.length === 0) return [];
  const names =
    ids.length > MOST_NAMED ? [...ids.slice(0, MOST_NAMED), plural(ids.length - MOST_NAMED, 'other')] : ids;
  return [`${listed(names)} ${ids.length === 1 ? one : several} ${rest}`];
}

/** Who is let in, turned away, kept or dropped. */
function admissions(changes: readonly Change[]): string[] {
  const those = (test: (truthful: Ending, lying: Ending) => boolean, rest: string): string[] =>
    all(
      changes.filter(({ truthful, lying }) => test(truthful, lying)),
      ['is', 'are'],
      rest,
    );
  const refused = ({ status }: Ending): boolean => status === 'refused';
  const droppedSooner = (one: Ending, other: Ending): boolean =>
    one.status === 'priced-out' &&
    !refused(other) &&
    (one.period < other.period || (one.period === other.period && traded(other)));
  return [
    ...those((truthful, lying) => refused(truthful) && !refused(lying), 'admitted instead of refused'),
    ...those((truthful, lying) => refused(lying) && !refused(truthful), 'refused instead of admitted'),
    ...those(droppedSooner, 'no longer priced out'),
    ...those((truthful, lying) => droppedSooner(lying, truthful), 'priced out'),
  ];
}

/** The price on the liar's side of the market, in the period in which it trades with the lie. */
function priceMove({ trader, truthful, lying }: Change, { truthfulPlay }: Told): string[] {
  const field = trader.side === 'buyer' ? 'buyerPrice' : 'sellerPrice';
  const before = truthful.price ?? truthfulPlay.fills.find(({ period }) => period === lying.period)?.[field];
  if (lying.price === null || before === undefined || before === lying.price) return [];
  const money = moneyAmong([before, lying.price]);
  const whose = traded(truthful)
    ? `${trader.id}'s price`
    : `the ${trader.side}s' price in period ${lying.period}`;
  return [
    `${whose} ${lying.price < before ? 'falls' : 'rises'} from ${money(before)} to ${money(lying.price)}`,
  ];
}

/** Whose place a liar takes, or else whom it newly trades with. */
function turn({ trader, truthful, lying }: Change, changes: readonly Change[], told: Told): string[] {
  if (!traded(lying) || (traded(truthful) && truthful.period === lying.period)) return [];
  const overtaken = changes.filter(
    (other) =>
      other.trader.side === trader.side &&
      other.trader.id !== trader.id &&
      traded(other.truthful) &&
      other.truthful.period <= lying.period &&
      (!traded(other.lying) || other.lying.period > lying.period),
  );
  if (overtaken.length > 0) return [`${trader.id}'s turn comes before ${overtaken[0].trader.id}'s`];
  const fill = told.lyingPlay.fills.find((one) => one[trader.side] === trader.id) as Fill;
  const when = traded(truthful) ? `, not ${truthful.period}` : '';
  const who = fill.dealer
    ? `${trader.id} trades with the dealer`
    : `${fill.buyer} is matched with ${fill.seller}`;
  return [`${who} in period ${lying.period}${when}`];
}

/** What the lie changed: who was admitted, which price moved, and whose turn came first. */
export function changesIn(told: Told): string[] {
  const { traders, truthfulPlay, lyingPlay, shill } = told;
  const changes = traders.map((trader, at) => ({
    trader,
    truthful: truthfulPlay.endings[at],
    lying: lyingPlay.endings[at],
  }));
  const liars: Change[] = liarsOf(told);
  if (shill && traded(shill.ending))
    liars.push({ trader: shill.order, truthful: told.truthful, lying: shill.ending });
  const last = Math.max(...liars.flatMap(({ truthful, lying }) => [truthful.period, lying.period]));
  const inTime = changes.filter(({ truthful, lying }) => Math.min(truthful.period, lying.period) <= last);
  const losers = liars.filter(({ truthful, lying }) => traded(truthful) && !traded(lying));
  const clauses = [
    ...admissions(inTime),
    ...liars.flatMap((liar) => priceMove(liar, told)),
    ...liars.flatMap((liar) => turn(liar, inTime, told)),
    ...all(losers, ['gives', 'give'], 'up a trade'),
  ];
  return [...new Set(clauses)];
}
