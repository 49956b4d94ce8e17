import fc from 'fast-check';
import { expect, test } from 'vitest';
import { optionsOf, run } from '../../../arenas/node/index.js';
import { folderWith } from '../../e2e/cli.js';
import { commandLine } from '../../e2e/in-process.js';
import { buyer, cases, claiming, marketsWithLies, seller } from '../../engine/markets.js';
import { solved } from '../../engine/traders/solver.js';
import { configure, mechanisms, simulate } from '../../../engine/index.js';

const near = (number) => expect.closeTo(number, 10);

test.each(['chain-mcafee', 'chain-ewma', 'posted-queue', 'dealer-queue', 'greedy'])(
  'under %s, each loss is a fall in the optimum that HiGHS finds',
  async (name) => {
    const seen = new Set();
    async function agrees({ lies, ...market }) {
      // Every seventh trader's order is invalid.
      const claims = { ...lies, t0: { value: -1 }, t7: { value: -1 }, t14: { value: -1 } };
      const agents = [claiming(claims)];
      const { losses, allocative } = await run({ ...market, mechanism: name, agents, losses: true });
      const { outcomes, surplus } = simulate({ ...market, mechanism: configure(mechanisms[name]), agents });
      const claimed = outcomes
        .filter(({ status }) => status !== 'invalid-order')
        .map((trader) => {
          const { arrival = trader.arrival, departure = Infinity } = claims[trader.id] ?? {};
          return { ...trader, arrival, departure: Math.min(departure, trader.departure) };
        });
      const admitted = claimed.filter(({ status }) => status !== 'refused');
      const inBook = admitted.map((trader) =>
        trader.status === 'priced-out'
          ? { ...trader, departure: Math.min(trader.period, trader.departure) }
          : trader,
      );
      const optima = [...[outcomes, claimed, admitted, inBook].map(solved), surplus];
      const falls = [0, 1, 2, 3].map((at) =>
        optima[0] > 0 ? near((optima[at] - optima[at + 1]) / optima[0]) : null,
      );
      expect(Object.values(losses)).toEqual(falls);
      if (allocative !== null)
        expect(Object.values(losses).reduce((a, b) => a + b)).toEqual(near(1 - allocative));
      for (const [loss, share] of Object.entries(losses)) if (share > 0) seen.add(loss);
    }
    await fc.assert(fc.asyncProperty(marketsWithLies, agrees), cases(30));
    expect(seen.size).toBe(name === 'greedy' ? 2 : 4);
  },
);

test('gives the losses worked out by hand, and only when asked', async () => {
  // At a price of 10, the first buyer is dropped before its seller comes, and the second is refused for period 4.
  const traders = [
    ...[buyer('dropped', 1, 2, 9), seller('s1', 2, 2, 8)],
    ...[buyer('refused', 5, 5, 6), seller('s2', 5, 5, 4)],
    ...[buyer('served', 8, 8, 14), seller('s3', 8, 8, 10)],
    ...[buyer('low', 11, 12, 9), seller('s4', 11, 12, 6)],
  ];
  const options = { traders, mechanism: 'posted-queue:rule=fixed,price=10' };
  const result = await run({ ...options, losses: true });
  expect(result.losses).toEqual({ absent: 0, refused: near(0.2), pricedOut: near(0.1), matching: near(0.3) });
  expect(optionsOf(result).losses).toBe(true);
  expect(JSON.stringify(await run(options))).not.toContain('losses');
});

test("does not put an overstaying seller's gain down to a dealer", async () => {
  const cwd = folderWith({
    'traders.csv': 'id,side,arrival,departure,value\ns,seller,1,1,10\nb,buyer,3,3,200\nt,seller,3,3,190\n',
    'stay.js': `import { defineAgent, everyPeriod } from 'chainmarket/sdk';
      export default defineAgent({
        name: 'stay',
        create: () => everyPeriod(({ arrivals }) => arrivals.map(({ id, value }) => ({ trader: id, departure: 3, value }))),
      });`,
  });
  const { stdout } = await commandLine(
    'run --traders traders.csv --patience 2 --agent ./stay.js --mechanism greedy --losses',
    { cwd },
  );
  // The optimum is 10. The buyer gains 200 - 105, and the seller, who is paid too late, loses 10.
  expect(stdout).toMatch(/matching +-7.5000/);
  expect(stdout).toContain('gained by overstaying');
  expect(stdout.replaceAll('\n', ' ')).toContain('a seller who claims to stay longer');
});
