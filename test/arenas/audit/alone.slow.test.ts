import { concatMap, filter, map, merge } from 'rxjs';
import { expect, test } from 'vitest';
import { summarizeAudit } from '../../../arenas/audit/summary/summary.js';
import { audit, optionsOf } from '../../../arenas/node/index.js';
import { mechanisms } from '../../../engine/index.js';
import { defineAgent, defineMechanism, holdUntil, stateless, withdraw } from '../../../sdk/index.js';
import { buyer, seller } from './helpers.js';

const auditOf = (options) => audit({ sample: 1, examples: 0, ...options });
const averageOf = async (options) => (await auditOf(options)).average[0];

test('under the posted queue, only another deviator can make a delay pay', async () => {
  const options = { mechanism: 'posted-queue', agents: ['delay'], size: 300, trials: 4, share: 0.1 };
  const [together, alone] = [await auditOf(options), await auditOf({ ...options, alone: true })];
  expect(together.average[0].gained).toBeGreaterThan(0);
  expect(alone.average[0]).toMatchObject({ gained: 0, traders: together.average[0].traders });
  expect(alone.average[0].lost).toBeGreaterThan(0);
  expect(JSON.stringify(summarizeAudit(together))).toContain('add --alone');
  expect(JSON.stringify(summarizeAudit(alone))).toContain('replayed by itself');
  expect(optionsOf(alone)).toMatchObject({ alone: true });
});

test('a worked example, in which everybody deviates', async () => {
  // Each has 20. A bid of 95 alone gains 2.5, and an ask of 63 gains 1.5. Together they gain 1 and lose 1.
  const traders = [buyer('A', 1, 1, 100), seller('X', 1, 1, 60)];
  const options = { mechanism: 'greedy', traders, agents: ['shade'], share: 1, trials: 2 };
  expect(await averageOf(options)).toMatchObject({ gain: 0, gained: 2, lost: 2 });
  expect(await averageOf({ ...options, alone: true })).toMatchObject({
    gain: expect.closeTo(0.1, 12),
    gained: 4,
  });
});

test('revisions and withdrawals are replayed', async () => {
  // A opens at 10, withdraws, and bids 80 in period 3. Alone it pays 70 in place of 80; X is truthful.
  const traders = [buyer('A', 1, 3, 100), seller('X', 1, 3, 60)];
  const haggler = defineAgent({
    name: 'haggler',
    create: () => (market) =>
      merge(
        market.arrivals$.pipe(
          filter(({ side }) => side === 'seller'),
          map(({ id }) => ({ trader: id, departure: 3, value: 60 })),
        ),
        market.arrivals$.pipe(
          filter(({ side }) => side === 'buyer'),
          concatMap(({ id }) => [
            [1, { trader: id, departure: 3, value: 10 }],
            [2, withdraw(id)],
            [3, { trader: id, departure: 3, value: 80 }],
          ]),
          holdUntil(market, ([period]) => period),
          map(([, order]) => order),
        ),
      ),
  });
  const options = { mechanism: 'open-outcry', traders, agents: [haggler], share: 1, trials: 1, alone: true };
  expect(await averageOf(options)).toMatchObject({ gain: 10 / 2 / 20, gained: 1, lost: 0 });
});

test.each(['chain-mcafee', 'dealer-queue', 'continuous'])(
  'with one deviator in a play, it changes nothing under %s',
  async (mechanism) => {
    const options = {
      mechanism,
      agents: ['random-lie', 'overstay', 'zic'],
      size: 15,
      share: 0.001,
      trials: 2,
    };
    const { average } = await auditOf(options);
    expect(average.some(({ gain }) => gain !== 0)).toBe(true);
    expect((await auditOf({ ...options, alone: true })).average).toEqual(average);
  },
);

test('a mechanism whose forks share state gives the figures of whole replays', async () => {
  const honest = Object.values(mechanisms).find(({ name }) => name === 'posted-queue');
  const leaky = defineMechanism({
    ...honest,
    create: (context) => {
      const auction = honest.create(context);
      return stateless((period) => auction(period));
    },
  });
  const options = { agents: ['shade'], size: 40, share: 0.3, trials: 2, alone: true };
  expect(await averageOf({ ...options, mechanism: leaky })).toEqual(
    await averageOf({ ...options, mechanism: honest }),
  );
});
