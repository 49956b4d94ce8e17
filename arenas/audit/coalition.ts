import { settlesInTime, tradeUtility } from '../../engine/internal.js';
import type { Settlement } from '../../sdk/index.js';
import { liesIn, roundingOf, utilityChange } from '../core/lies/gain.js';
import { shillsOf, truthOf, type Lie, type Ending, type Report } from '../core/lies/lie.js';
import type { Liar, Manipulation } from './result.js';

/** A trader's true type, and its ending when it is truthful. */
type Member = Pick<Liar, 'trader' | 'truthful'>;

/**
 * One trader or two, and what their lies gain. A lie has the members' orders first, in their order, and
 * then any shill. Endings come in the order of the lie.
 */
export class Coalition {
  constructor(
    readonly members: readonly Member[],
    private readonly settlement: Settlement,
  ) {}

  get truth(): Lie {
    return this.members.map(({ trader }) => truthOf(trader));
  }

  /** The joint gain: exactly 0 if it could be rounding, and −∞ if a shill sold an item that nobody has. */
  gain(lie: Lie, endings: readonly Ending[]): number {
    const { members } = this;
    let gain = lie.length > members.length ? this.shillUtility(lie, endings) : 0;
    for (let at = 0; at < members.length; at++) gain += utilityChange(members[at].truthful, endings[at]);
    return gain !== 0 && Math.abs(gain) > this.rounding(lie, endings) ? gain : 0;
  }

  /** Whether each of a pair gains, or tells a lie that adds to the gain. If not, one has merely lied alone. */
  needsAll(lie: Lie, endings: readonly Ending[], play: (lie: Lie) => readonly Ending[]): boolean {
    if (this.members.length === 1) return true;
    const rounding = this.rounding(lie, endings);
    return this.members.every(({ trader, truthful }, at) => {
      if (utilityChange(truthful, endings[at]) > rounding) return true;
      if (liesIn(trader, lie[at].claim).length === 0) return false;
      const without = lie.with(at, truthOf(trader));
      return this.gain(lie, endings) - this.gain(without, play(without)) > rounding;
    });
  }

  manipulation(lie: Lie, endings: readonly Ending[]): Manipulation {
    const [liar, partner] = this.members.map(({ trader, truthful }, at): Liar => {
      const { claim } = lie[at];
      return { trader, claim, lies: liesIn(trader, claim), truthful, lying: endings[at] };
    });
    const gain = this.gain(lie, endings);
    const share = gain / (liar.trader.value + (partner?.trader.value ?? 0));
    const [order] = shillsOf(lie);
    return {
      ...liar,
      gain,
      gainShare: Number.isFinite(share) ? share : null,
      ...(partner && { partner }),
      ...(order && { shill: { order, ending: { ...endings[1], utility: this.shillUtility(lie, endings) } } }),
    };
  }

  /** The gain that may be mere rounding. One order's claim may set another's price, so the largest error counts for all. */
  private rounding(lie: Lie, endings: readonly Ending[]): number {
    return lie.reduce((most, { claim }, at) => {
      const { trader, truthful } = this.members[at] ?? this.members[0];
      return Math.max(most, roundingOf(truthful, endings[at], trader.value, claim.value));
    }, 0);
  }

  /**
   * A shill that trades stands in for its owner if it is on the owner's side, the owner has arrived, and the
   * owner's own order makes no trade. Otherwise what it buys is worth nothing, and it has nothing to sell.
   */
  private shillUtility(lie: Lie, [own, { price, period }]: readonly Ending[]): number {
    if (price === null) return 0;
    const owner = this.members[0].trader;
    const [shill] = shillsOf(lie);
    const buys = shill.side === 'buyer';
    if (shill.side !== owner.side || period < owner.arrival || own.price !== null) {
      return buys ? -price : -Infinity;
    }
    const inTime = settlesInTime(this.settlement, { ...shill, trader: shill.id }, period, owner.departure);
    return tradeUtility(buys, owner.value, price, inTime);
  }
}

/** The one trader of a manipulation, or the two. */
export const liarsOf = (manipulation: Manipulation): Liar[] =>
  manipulation.partner ? [manipulation, manipulation.partner] : [manipulation];

export function lieOf({ trader, claim, partner, shill }: Manipulation): Lie {
  const lie: Report[] = [{ id: trader.id, claim }];
  if (partner) lie.push({ id: partner.trader.id, claim: partner.claim });
  if (shill) lie.push({ ...truthOf(shill.order), shill: shill.order.side });
  return lie;
}
