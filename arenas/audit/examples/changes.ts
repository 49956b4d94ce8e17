import type { Fill } from '../../../sdk/index.js';
import { listed, moneyAmong, plural } from '../../core/format.js';
import type { Ending } from '../../core/lies/lie.js';
import { liarsOf } from '../coalition.js';
import type { AuditExample, Liar, Manipulation } from '../result.js';

/** An example without its story. */
export type PlayedExample = Manipulation & Pick<AuditExample, 'traders' | 'truthfulPlay' | 'lyingPlay'>;

/** One trader's endings, with the truth and with the lie. */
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

/** Phrases for the traders whose admission or pricing out the lie changed. */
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

/** A phrase for how the lie moved the price on the liar's side, in the period in which the liar trades. */
function priceMove({ trader, truthful, lying }: Change, { truthfulPlay }: PlayedExample): string[] {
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

/** A phrase for the trader whom a liar overtakes, or else for the liar's new trade. */
function turn(
  { trader, truthful, lying }: Change,
  changes: readonly Change[],
  example: PlayedExample,
): string[] {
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
  const fill = example.lyingPlay.fills.find((one) => one[trader.side] === trader.id) as Fill;
  const when = traded(truthful) ? `, not ${truthful.period}` : '';
  const who = fill.dealer
    ? `${trader.id} trades with the dealer`
    : `${fill.buyer} is matched with ${fill.seller}`;
  return [`${who} in period ${lying.period}${when}`];
}

/** What the lie changed: who was admitted, which price moved, and whose turn came first. */
export function changesIn(example: PlayedExample): string[] {
  const { traders, truthfulPlay, lyingPlay, shill } = example;
  const changes = traders.map((trader, at) => ({
    trader,
    truthful: truthfulPlay.endings[at],
    lying: lyingPlay.endings[at],
  }));
  const liars: Change[] = liarsOf(example);
  if (shill && traded(shill.ending))
    liars.push({ trader: shill.order, truthful: example.truthful, lying: shill.ending });
  const last = Math.max(...liars.flatMap(({ truthful, lying }) => [truthful.period, lying.period]));
  const inTime = changes.filter(({ truthful, lying }) => Math.min(truthful.period, lying.period) <= last);
  const losers = liars.filter(({ truthful, lying }) => traded(truthful) && !traded(lying));
  const clauses = [
    ...admissions(inTime),
    ...liars.flatMap((liar) => priceMove(liar, example)),
    ...liars.flatMap((liar) => turn(liar, inTime, example)),
    ...all(losers, ['gives', 'give'], 'up a trade'),
  ];
  return [...new Set(clauses)];
}
