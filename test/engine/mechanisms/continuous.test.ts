import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { OrderBook } from 'nodejs-order-book';
import { expect, test } from 'vitest';
import { mechanisms } from '../../../engine/index.js';
import { withdraw } from '../../../sdk/index.js';
import { buyer, cases, contextOf, seller } from '../markets.js';
import { playScript } from '../scripted.js';

const { continuous } = mechanisms;
const PERIODS = 25;
const traders = Array.from({ length: 16 }, (_, at) => (at % 2 ? buyer : seller)(`t${at}`, 1, PERIODS, 5));

/** Has nodejs-order-book take the same actions. Also returns them as orders, without those of traders who have left. */
function peerTrades(periods, lottery) {
  const book = new OrderBook();
  const standing = new Map();
  const gone = new Set();
  const [script, fills] = [{}, []];
  const cancel = (id) => standing.delete(id) && book.cancel(id);
  periods.forEach((actions, at) => {
    const period = at + 1;
    const sent = actions.filter(({ trader }) => !gone.has(trader.id));
    script[period] = sent.map(({ trader: { id }, value, stay }) =>
      value ? { trader: id, value, departure: Math.min(PERIODS, period + stay) } : withdraw(id),
    );
    const latest = new Map();
    for (const order of script[period]) {
      if (order.withdraw) cancel(order.trader);
      latest.set(order.trader, order);
    }
    const luck = ({ trader }) => lottery.draw(lottery.ticket(trader), period);
    const isNew = ({ trader, value, departure }) =>
      standing.get(trader)?.value !== value || standing.get(trader).departure !== departure;
    const incoming = [...latest.values()].filter((order) => !order.withdraw && isNew(order));
    for (const { trader } of incoming) cancel(trader);
    for (const order of incoming.sort((a, b) => luck(a) - luck(b))) {
      const id = order.trader;
      const buys = traders.find((trader) => trader.id === id).side === 'buyer';
      const { done, err } = book.limit({ id, side: buys ? 'buy' : 'sell', size: 1, price: order.value });
      expect(err).toBeNull();
      const maker = done.find((other) => other.id !== id);
      if (!maker) {
        standing.set(id, order);
        continue;
      }
      standing.delete(maker.id);
      gone.add(id).add(maker.id);
      fills.push([period, ...(buys ? [id, maker.id] : [maker.id, id]), maker.price]);
    }
    for (const [id, { departure }] of standing) if (departure === period && cancel(id)) gone.add(id);
  });
  return { script, fills };
}

test('it makes the trades of nodejs-order-book, with ties, revisions, withdrawals and expiries', () => {
  // Bids of 1 to 4 and asks of 3 to 6 let the book grow. A value of 0 stands for a withdrawal.
  const action = fc
    .tuple(fc.constantFrom(...traders), fc.nat(4), fc.constantFrom(2, PERIODS, PERIODS, PERIODS, PERIODS))
    .map(([trader, step, stay]) => ({
      trader,
      stay,
      value: step && step + (trader.side === 'buyer' ? 0 : 2),
    }));
  const periods = fc.array(fc.array(action, { maxLength: 6 }), { minLength: PERIODS, maxLength: PERIODS });
  let [trades, withdrawals] = [0, 0];
  const agrees = (actions, seed) => {
    const { script, fills } = peerTrades(actions, contextOf({ traders, seed }).lottery);
    const played = playScript(continuous, traders, script, { seed });
    expect(played.firstFault).toBeNull();
    expect(played.fills).toEqual(fills);
    trades += fills.length;
    withdrawals += played.sent.filter((order) => order.withdraw).length;
  };
  fc.assert(fc.property(periods, fc.nat(), agrees), cases(300));
  expect(Math.min(trades, withdrawals)).toBeGreaterThan(500);
});

const bid = (trader, value, departure = 9) => ({ trader, value, departure });

test.each([
  ['an order sent again unchanged keeps its place', [bid('a', 5)], 'a'],
  ['so does one that is changed and changed back in one period', [bid('a', 4), bid('a', 5)], 'a'],
  ['a new departure goes to the back', [bid('a', 5, 8)], 'b'],
  ['so does an order that is withdrawn and sent again', [withdraw('a'), bid('a', 5)], 'b'],
])('%s', (_, orders, winner) => {
  const three = [buyer('a', 1, 9, 9), buyer('b', 1, 9, 9), seller('s', 1, 9, 1)];
  const script = { 1: [bid('a', 5)], 2: [bid('b', 5)], 3: orders, 4: [bid('s', 2)] };
  expect(playScript(continuous, three, script).fills).toEqual([[4, winner, 's', 5]]);
});

test('an order that comes back after a withdrawal can be revised as the earlier one was', () => {
  const three = [buyer('a', 1, 9, 9), buyer('b', 1, 9, 9), seller('s', 1, 9, 1)];
  const steps = [[bid('a', 3), bid('b', 5)], [bid('a', 4)], [withdraw('a')], [bid('a', 7)], [bid('a', 2)]];
  const script = { ...[[], ...steps, [bid('s', 1)]] };
  expect(playScript(continuous, three, script).fills).toEqual([[6, 'b', 's', 5]]);
});

/** A folder with tape-orders.csv and tape-trades.csv, which the Bristol Stock Exchange made. */
const TAPE = process.env.TAPE_FOLDER;

test.runIf(TAPE && existsSync(`${TAPE}/tape-orders.csv`))("it makes the trades of Bristol's tape", () => {
  const read = (name) =>
    readFileSync(`${TAPE}/tape-${name}.csv`, 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(','));
  const rows = read('orders');
  const last = rows.length;
  // Each row has a period to itself. A person is one trader until it trades, and then another.
  const trades = read('trades');
  const idAt = (person, seq) =>
    `${person}/${trades.filter(([at, ...pair]) => Number(at) < seq && pair.includes(person)).length}`;
  const people = new Map();
  const script = {};
  for (const [at, , action, person, side, price] of rows) {
    const id = idAt(person, Number(at));
    people.set(id, people.get(id) ?? (person.startsWith('B') ? buyer : seller)(id, 1, last, 5));
    if (action === 'limit') expect(side).toBe(person.startsWith('B') ? 'bid' : 'ask');
    script[at] = [withdraw(id), ...(action === 'limit' ? [bid(id, Number(price), last)] : [])];
  }
  const { fills, books, firstFault } = playScript(continuous, [...people.values()], script);
  expect(firstFault).toBeNull();
  expect(fills).toHaveLength(135);
  expect(fills).toEqual(
    trades.map(([at, bidder, asker, price]) => [+at, idAt(bidder, +at), idAt(asker, +at), +price]),
  );
  const bests = books.slice(0, last).map(({ period, bids, asks }) => {
    const traded = fills.find(([at]) => at === period) ?? [];
    return [bids, asks].map((side) =>
      String(side.find(({ trader }) => !traded.includes(trader))?.value ?? ''),
    );
  });
  expect(bests).toEqual(rows.map((row) => row.slice(6)));
});
