import { filter, map, merge, mergeMap, takeUntil } from 'rxjs';
import { orderOf } from '../../../agents/reporting.js';
import { playMarket, Seat } from '../../../engine/internal.js';
import { holdUntil, withdraw, type Strategy } from '../../../sdk/index.js';
import type { WithFreshPlugins } from '../../core/trials/trial.js';
import {
  CheckedReplay,
  compareWithWhole,
  unlessForksFail,
  type Played,
} from '../../core/lies/checked-replay.js';
import { endingOf, type AuditedMarket } from '../../core/lies/whole-replay.js';
import type { Ending } from '../../core/lies/lie.js';
import type { Deviator } from './deviators.js';

/** Replays the whole market for a trader who revised or withdrew its order, since a short replay takes only one. */
function replayRevisions(market: AuditedMarket, { trader, orders }: Deviator): Ending {
  const id = market.population.ids[trader];
  const strategy: Strategy = (streams) =>
    merge(
      streams.arrivals$.pipe(
        filter((other) => other.id !== id),
        map(orderOf),
      ),
      streams.arrivals$.pipe(
        filter((own) => own.id === id),
        mergeMap(() => orders),
        holdUntil(streams, ({ period }) => period),
        map(({ departure, value, withdraw: withdrawn }) =>
          withdrawn ? withdraw(id) : { trader: id, departure, value },
        ),
        takeUntil(streams.outcomes$.pipe(filter((outcome) => outcome.trader === id))),
      ),
    );
  const assignment = new Uint16Array(market.population.size);
  const { ledger } = playMarket({
    ...market,
    seats: [Seat.of('audit', strategy)],
    assignment,
    training: false,
  });
  return endingOf(ledger, trader);
}

/** Gives each deviator the ending that its orders have when every other trader tells the truth. */
export async function replayAlone(
  market: AuditedMarket,
  deviators: readonly Deviator[],
  withFresh: WithFreshPlugins,
): Promise<void> {
  const { ids, arrivals } = market.population;
  const inOrderOfArrival = deviators.toSorted((a, b) => a.trader - b.trader);
  const withFreshMechanism = <Result>(work: (fresh: AuditedMarket) => Result): Promise<Result> =>
    withFresh({ agents: [], mechanism: 0, seed: [market.seed, 0] }, ({ mechanism }) =>
      work({ ...market, mechanism }),
    );

  async function replayAll(mayFork: boolean): Promise<boolean> {
    const replays = new CheckedReplay(market, mayFork);
    let witness: Played | undefined;
    for (const deviator of inOrderOfArrival) {
      const { trader, claim, orders } = deviator;
      // A trader who sent no valid order earns nothing, whoever else lies.
      if (!claim) continue;
      if (orders.length > 1) {
        deviator.ending = await withFreshMechanism((fresh) => replayRevisions(fresh, deviator));
        continue;
      }
      replays.approach(arrivals[trader]);
      const lie = [{ id: ids[trader], claim }];
      const played = { lie, trace: replays.replayOf([ids[trader]])(lie) };
      [deviator.ending] = played.trace.endings;
      if (witness && deviator.ending.status !== 'traded') continue;
      replays.spotCheck((witness = played));
    }
    // State at the top of a file is shared by whole replays too. Only a fresh load shows it.
    await withFreshMechanism((fresh) => witness && compareWithWhole(fresh, witness));
    return true;
  }

  const { label } = market.mechanism;
  if (!(await unlessForksFail(label, true, () => replayAll(true))))
    await unlessForksFail(label, false, () => replayAll(false));
}
