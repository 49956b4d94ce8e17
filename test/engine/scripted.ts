import { filter, merge, mergeMap } from 'rxjs';
import { configure } from '../../engine/configure.js';
import { fixedMarkets, trainAndPlay } from '../../engine/market/market-spec.js';
import { scoreAgents, traderOutcomes } from '../../engine/market/score.js';
import { populationOf } from '../../engine/traders/from-list.js';
import { defineAgent } from '../../sdk/index.js';

/** Plays a market in which one agent emits `script[t]` at the tick of each period t, or after its arrivals. */
export function playScript(mechanism, traders, script, { latency, patience, seed = 1 } = {}) {
  const lastToArrive = new Map(
    traders.toSorted((a, b) => (a.id < b.id ? -1 : 1)).map(({ arrival, id }) => [arrival, id]),
  );
  const agent = defineAgent({
    name: 'script',
    create: () => (market) =>
      merge(
        market.ticks$.pipe(filter(({ period }) => !lastToArrive.has(period))),
        market.arrivals$.pipe(filter(({ id, arrival }) => lastToArrive.get(arrival) === id)),
      ).pipe(mergeMap(() => script[market.period] ?? [])),
  });
  const events = [];
  const played = trainAndPlay({
    markets: fixedMarkets(populationOf(traders, marketOf(traders, patience)), seed),
    mechanism: configure(mechanism),
    agents: [{ ...configure(agent), latency }],
    onEvent: (event) => events.push(event),
  });
  const ofType = (wanted) => events.filter(({ type }) => type === wanted);
  return {
    ...scoreAgents(played)[0],
    of: Object.fromEntries([...traderOutcomes(played)].map((outcome) => [outcome.id, outcome])),
    fills: ofType('fill').map(({ period, buyer, seller, buyerPrice }) => [period, buyer, seller, buyerPrice]),
    books: ofType('book'),
    sent: ofType('order'),
  };
}

function marketOf(
  traders,
  patience = Math.max(...traders.map(({ arrival, departure }) => departure - arrival)),
) {
  return { patience, prior: { typical: 5, min: 0, max: 10 } };
}
