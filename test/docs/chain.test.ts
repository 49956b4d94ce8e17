// Draws the pictures of docs/chain.md from the engine's results, and checks the page's numbers.
// To redraw them: npx vitest run test/docs --update
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { truthful } from '../../agents/index.js';
import { mechanisms, simulate } from '../../engine/index.js';
import { books, stays } from './drawing.js';

const read = (path) => readFileSync(new URL(`../../docs/${path}`, import.meta.url), 'utf8');
const CSV = read('examples/ten-traders.csv');
const PAGE = read('chain.md').replace(/\s+/g, ' ');
const TRADERS = parse(CSV, { columns: true, cast: true });
const [NAIVE, CHAIN] = ['naive-trade-reduction', 'chain-mcafee'];
const LATE = { Ann: { arrival: 3 } };
const LOW = { Ann: { value: 7.5 } };

const play = (mechanism, claims = {}, seed = 1) =>
  simulate({
    mechanism: mechanisms[mechanism],
    agents: [truthful],
    traders: TRADERS.map((trader) => ({ ...trader, ...claims[trader.id] })),
    patience: 2,
    seed,
  });
const fateOf = (id, ...market) => play(...market).outcomes.find((outcome) => outcome.id === id);
const priceOf = (id, ...market) => fateOf(id, ...market).price;

/** The orders of one period, each with what happened to it then. */
function bookOf(period, ...market) {
  const present = play(...market).outcomes.filter(
    (order) => order.arrival <= period && period <= order.period,
  );
  return present.map((order) => {
    if (order.period > period) return { ...order, note: 'waits' };
    if (order.status !== 'traded') {
      return { ...order, look: 'out', note: order.status.replace('-', ' ') };
    }
    return { ...order, look: 'trades', note: `${order.side === 'buyer' ? 'pays' : 'gets'} ${order.price}` };
  });
}

const noting = (orders, notes) => orders.map((order) => ({ ...order, note: notes[order.id] ?? order.note }));

// With the latest departure, Ann has no admission price, so she pays the auction's own.
const auctionPrice = priceOf('Ann', CHAIN, { Ann: { arrival: 3, departure: 5 } });
const admissionPrice = priceOf('Ann', CHAIN, { Ann: { arrival: 2, value: 1000 } });
const evesAdmissionPrice = priceOf('Eve', CHAIN, { Eve: { arrival: 2, value: 1000 } });

const FIGURES = {
  market: () => stays(TRADERS),
  repeating: () =>
    books([
      {
        title: 'Ann is truthful: period 2',
        orders: bookOf(2, NAIVE),
        lines: ['Bob and Wes set the prices.', `Ann pays ${priceOf('Ann', NAIVE)}.`],
      },
      {
        title: 'Ann arrives late: period 3',
        orders: bookOf(3, NAIVE, LATE),
        lines: ['Eve and Zoe set the prices.', `Ann pays only ${priceOf('Ann', NAIVE, LATE)}.`],
      },
    ]),
  mcafee: () =>
    books([
      {
        title: 'Trade reduction: period 2',
        orders: noting(bookOf(2, 'chain-trade-reduction'), {
          Bob: 'sets a price',
          Wes: 'sets a price',
          Cal: 'loses',
          Xia: 'loses',
        }),
        lines: ['Bob and Wes give up their trade.'],
      },
      {
        title: 'McAfee’s rule: period 2',
        orders: noting(bookOf(2, CHAIN), { Cal: 'sets the price', Xia: 'sets the price' }),
        lines: [`Both pairs trade at ${priceOf('Ann', CHAIN)}.`],
      },
    ]),
  admission: () =>
    books([
      {
        title: 'Had Ann come in period 2',
        orders: bookOf(2, CHAIN, { Ann: { arrival: 2 } }),
        lines: [`She would have paid ${admissionPrice}.`, 'That is her admission price.'],
      },
      {
        title: 'She comes in period 3',
        // Eve is refused, and so takes no part in the auction.
        orders: bookOf(3, CHAIN, LATE).filter(({ status }) => status !== 'refused'),
        lines: [
          `Dee’s bid sets a price of ${auctionPrice}.`,
          `Ann pays the higher price, ${priceOf('Ann', CHAIN, LATE)}.`,
        ],
      },
    ]),
  waiting: () =>
    books(
      [
        ['Too few orders for a trade,', 'so everybody may wait.'],
        ['The auction runs,', 'so its losers must leave.'],
        [`Eve’s admission price is ${evesAdmissionPrice}.`, 'With one bid, the rest wait.'],
      ].map((lines, at) => ({ title: `Period ${at + 1}`, orders: bookOf(at + 1, CHAIN), lines })),
    ),
};

test.each(Object.keys(FIGURES))('the picture chain-%s.svg shows what the engine does', async (name) => {
  await expect(FIGURES[name]()).toMatchFileSnapshot(`../../docs/figures/chain-${name}.svg`);
});

test('the page lists the market of the file', () => {
  expect(read('chain.md')).toContain(`\n${CSV}\`\`\``);
});

test.each([1, 2, 3])("the table of Ann's prices holds under lottery %i", (seed) => {
  for (const [row, claims] of Object.entries({
    'tells the truth': {},
    'arrives in period 3': LATE,
    'bids 7.5': LOW,
  })) {
    const prices = [NAIVE, 'chain-trade-reduction', CHAIN].map(
      (mechanism) => priceOf('Ann', mechanism, claims, seed) ?? 'no trade',
    );
    expect(PAGE).toContain(`| ${[row, ...prices].join(' | ')} |`);
  }
});

test("the page's sentences give the engine's numbers", () => {
  const { surplus, optimum, allocative } = play(CHAIN);
  for (const words of [
    `pays his bid of ${priceOf('Ann', NAIVE)}.`,
    `pays Eve's bid of ${priceOf('Ann', NAIVE, LATE)}.`,
    `and again pay ${priceOf('Ann', NAIVE, LOW)}.`,
    `(5 + 11) / 2 = ${priceOf('Bob', CHAIN)}.`,
    `she would have paid ${admissionPrice}.`,
    `would charge her ${auctionPrice}, but she pays ${priceOf('Ann', CHAIN, LATE)}.`,
    `had to pay ${evesAdmissionPrice} to win`,
    `${surplus} / ${optimum} = ${100 * allocative}%`,
  ]) {
    expect(PAGE).toContain(words);
  }
  expect(fateOf('Ann', CHAIN, LOW)).toMatchObject({ status: 'priced-out', period: 2 });
  expect(fateOf('Dee', CHAIN).status).toBe('expired');
  expect(play('greedy')).toMatchObject({ trades: 4, surplus: optimum });
});

test("Eve's admission price is the least bid with which she gets in", () => {
  const statusAt = (value) => fateOf('Eve', CHAIN, { Eve: { value } }).status;
  expect([statusAt(evesAdmissionPrice - 0.01), statusAt(evesAdmissionPrice)]).toEqual(['refused', 'traded']);
});
