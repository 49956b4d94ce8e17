import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { simulate } from '../../../engine/index.js';
import { defineMechanism, stateless } from '../../../sdk/index.js';
import { loadMechanism } from '../plugins/load.js';
import { buyer, hindsightOf, NO_QUORUM, seller } from './helpers.js';
import { queue } from './planted.js';

/** Plays the truthful and the lying traders as `run` would, and computes the gain from the true type. */
function replay(mechanism, { trader, claim, patience, prior, seed }, traders) {
  const lying = traders.map((other) => (other.id === trader.id ? { ...other, ...claim } : other));
  const plays = [traders, lying].map((given) =>
    simulate({ traders: given, mechanism, agents: [truthful], patience, prior, seed }),
  );
  const [before, after] = plays.map(({ outcomes }) => {
    const { price } = outcomes.find(({ id }) => id === trader.id);
    return price === null ? 0 : (trader.side === 'buyer' ? 1 : -1) * (trader.value - price);
  });
  return { gain: after - before, fills: plays.map(({ fills }) => fills) };
}

test.each([
  ['chain-mcafee', { size: 500, sample: 80, patience: 3 }],
  ['chain-ewma', { search: 25 }],
  ['greedy', { size: 300, sample: 10, volatility: 0.3 }],
])('examples under %s are small, round and true', async (spec, market) => {
  const mechanism = await loadMechanism(spec);
  const { examples, maxGain } = await hindsightOf({ mechanism: spec, ...market, examples: 2 });
  expect(examples[0].found.gain).toBe(maxGain);
  for (const example of examples) {
    const { traders, trader, gain, truthfulPlay, lyingPlay } = example;
    const replayed = replay(mechanism, example, traders);
    expect(replayed.fills).toEqual([truthfulPlay.fills, lyingPlay.fills]);
    expect(replayed.gain).toBeCloseTo(gain, 9);
    expect(traders.length).toBeLessThanOrEqual(8);
    expect(traders.every(({ value, departure }) => String(value).length <= 3 && departure < 10)).toBe(true);
    for (const spare of traders.filter(({ id }) => id !== trader.id)) {
      expect(
        replay(mechanism, example, traders.toSpliced(traders.indexOf(spare), 1)).gain,
      ).toBeLessThanOrEqual(0);
    }
  }
});

test('the story says who, the lie, both endings, the gain and who was admitted', async () => {
  const { examples } = await hindsightOf({ traders: NO_QUORUM, examples: 1 });
  expect(examples[0].story).toBe(
    'Buyer A is there in periods 1 to 2, and values the item at 10. ' +
      'If it tells the truth, it finds no trade by period 2, and gets nothing. ' +
      'If it claims to arrive in period 2, it buys at 5 in period 2, for a utility of 5. ' +
      'The lie gains it 5 (50% of its value). ' +
      'What changed: B is admitted instead of refused; A is matched with X in period 2.',
  );
});

test('the story says which price moved', async () => {
  const traders = [buyer('A', 1, 1, 10), seller('X', 1, 1, 2)];
  const { examples } = await hindsightOf({ mechanism: 'greedy', traders, examples: 1 });
  expect(examples[0].story).toMatch(/What changed: A's price falls from 6 to 2\.$/);
});

test('the story says whose turn came first', async () => {
  const traders = [buyer('A', 1, 3, 9), buyer('B', 2, 3, 8), seller('X', 3, 3, 1)];
  const prior = { typical: 5, min: 1, max: 9 };
  const { examples } = await hindsightOf({ mechanism: queue('latest-first'), traders, prior, examples: 1 });
  expect(examples[0].story).toMatch(/What changed: A's turn comes before B's\.$/);
});

test("the manual's counterexample is the market of that story", () => {
  const [, rows] = /```csv\n.*\n([^]*?)\n```/.exec(
    readFileSync(new URL('../../../docs/audit.md', import.meta.url), 'utf8'),
  );
  expect(rows.split('\n')).toEqual(NO_QUORUM.map((trader) => Object.values(trader).join()));
});

test('findings that shrink to the same example are told once', async () => {
  const traders = [1, 11, 21].flatMap((at) => [buyer(`b${at}`, at, at, 10), seller(`s${at}`, at, at, 2)]);
  const { profitable, examples } = await hindsightOf({ mechanism: 'greedy', traders, examples: 6 });
  expect(profitable).toBe(6);
  expect(examples.map(({ trader }) => trader.side).sort()).toEqual(['buyer', 'seller']);
});

test('an example that a trader file cannot replay is marked', async () => {
  // Only a trader who overstays is served, and overstaying in a file moves the last period.
  const mechanism = defineMechanism({
    name: 'closing-bell',
    create: ({ rules }) =>
      stateless(({ book: [bid, ask] }) => ({
        matches:
          ask && bid.departure === rules.lastPeriod - 1 && bid.value >= 5 && ask.value <= 5
            ? [{ buyer: bid, seller: ask, buyerPrice: 5, sellerPrice: 5 }]
            : [],
      })),
  });
  const traders = [buyer('A', 1, 1, 9), seller('X', 1, 1, 1)];
  const { examples } = await hindsightOf({ mechanism, traders, patience: 1, examples: 1 });
  expect(examples[0]).toMatchObject({ lies: ['overstay'], gain: 4, replayable: false });
});
