import fc from 'fast-check';
import { filter } from 'rxjs';
import { expect, test } from 'vitest';
import { mechanisms, simulate } from '../../../engine/index.js';
import {
  builtIn,
  buyer,
  cases,
  mechanismNames,
  paramsFor,
  play,
  seller,
  truthfulMarkets,
} from '../markets.js';
import { agentOf, honestly, watching } from './watching.js';

test('only periods more than K + 1 from every stay are skipped', () => {
  const { agent, on } = watching();
  const traders = [buyer('a', 5, 6, 1), buyer('b', 1e15, 1e15, 1)];
  simulate({ traders, patience: 1, mechanism: mechanisms['chain-ewma'], agents: [agent] });
  const late = [-2, -1, 0, 1, 2].map((offset) => 1e15 + offset);
  expect(on('ticks').map(({ event }) => event.period)).toEqual([3, 4, 5, 6, 7, 8, ...late]);
});

test('empty periods count for admission', () => {
  const traders = [buyer('patient', 100, 101, 9), buyer('hasty', 100, 100, 9), seller('s', 100, 101, 1)];
  const { of } = play(builtIn('chain-fixed', { price: 5, variant: 'strict' }), { traders });
  expect([of.patient.status, of.hasty.status]).toEqual(['traded', 'refused']);
});

test.each(mechanismNames)('%s gives the same result when no period is skipped', (name) => {
  // Traders who never send an order make the engine play every period.
  const idlers = Array.from({ length: 70 }, (_, at) => buyer(`idle${at}`, at + 1, at + 1, 1));
  const quiet = agentOf((market) =>
    honestly(market).pipe(filter(({ trader }) => !trader.startsWith('idle'))),
  );
  const prior = { typical: 3, min: 1, max: 6 };
  const postponed = (trader) => ({
    ...trader,
    arrival: trader.arrival + 37,
    departure: trader.departure + 37,
  });
  const same = ({ traders, patience, seed }, params) => {
    const apart = traders.map((trader, at) => (at % 2 ? postponed(trader) : trader));
    const market = { patience, seed, prior, mechanism: builtIn(name, params), agents: [quiet] };
    const { outcomes } = simulate({ ...market, traders: [...apart, ...idlers] });
    expect(outcomes.filter(({ id }) => !id.startsWith('idle'))).toEqual(
      simulate({ ...market, traders: apart }).outcomes,
    );
  };
  fc.assert(fc.property(truthfulMarkets, paramsFor(name), same), cases(20));
});
