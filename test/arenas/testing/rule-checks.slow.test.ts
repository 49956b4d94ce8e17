import { expect, test } from 'vitest';
import { assertMatchingRule, assertMechanism } from '../../../arenas/node/testing.js';
import { chain, matchingRules } from '../../../engine/mechanisms/index.js';
import { defineMatchingRule } from '../../../sdk/index.js';
import { failuresOf } from './planted.js';

const ruleWith = (parts) => defineMatchingRule({ name: 'planted', ...parts });
const failures = (parts, trials = 40) => failuresOf(() => assertMatchingRule(ruleWith(parts), { trials }));
const all = ({ bids, asks }) => [...bids, ...asks];
const size = ({ input }) => all(input).length;

/** The first willing bid and ask trade at a price. */
const atPrice =
  (price, change = () => ({})) =>
  ({ bids, asks }) => {
    const buyer = bids.find(({ value }) => value >= price);
    const seller = asks.find(({ value }) => value <= price);
    return buyer && seller
      ? [{ buyer, seller, buyerPrice: price, sellerPrice: price, ...change(buyer, seller) }]
      : [];
  };

/** The paper's NT: those who lose even with the best value. */
const noTrade = (match) => (round) =>
  all(round).filter((order) => {
    const best = { ...order, value: order.side === 'buyer' ? Infinity : 0 };
    const swap = (orders) => orders.map((other) => (other === order ? best : other));
    const matches = match({ ...round, bids: swap(round.bids), asks: swap(round.asks) });
    return !matches.some(({ buyer, seller }) => buyer === best || seller === best);
  });

test('the rule in which the faults are planted is sound', () => {
  const outcomes = assertMatchingRule(ruleWith({ match: atPrice(5), strongNoTrade: () => [] }), {
    trials: 20,
  });
  expect(outcomes.map(({ status }) => status)).toEqual(Array(10).fill('passed'));
});

test.each([
  ['worse than its order', atPrice(5, () => ({ buyerPrice: 6 }))],
  ['deficit', atPrice(5, () => ({ buyerPrice: 4 }))],
  ['not copies', atPrice(5, (buyer) => ({ buyer: { ...buyer } }))],
  ["as a match's buyer", atPrice(5, (buyer, seller) => ({ buyer: seller, seller: buyer }))],
  ['twice', (round) => [...atPrice(5)(round), ...atPrice(5)(round)]],
  ['must return an array', () => undefined],
  ['changed to 1e+301', atPrice(5, ({ value }) => ({ buyerPrice: value * value < Infinity ? 5 : NaN }))],
])('invalid matches are caught: %s', (words, match) => {
  const found = failures({ match }, 20);
  expect(found['valid-matches'].problem).toContain(words);
  expect(size(found['valid-matches'])).toBeLessThanOrEqual(2);
});

test.each([
  ['buyers who pay their own bid', atPrice(5, ({ value }) => ({ buyerPrice: value }))],
  ['sellers who get their own ask', atPrice(5, (_, { value }) => ({ sellerPrice: value }))],
  [
    'a price below the threshold that decides who wins',
    (round) => atPrice(5)({ ...round, bids: round.bids.filter(({ value }) => value >= 5.001) }),
  ],
  [
    'a bid that is too high to win',
    (round) => atPrice(5)({ ...round, bids: round.bids.filter(({ value }) => value < 1e6) }),
  ],
])('a price that is not critical is caught: %s', (_, match) => {
  const found = failures({ match }, 20);
  expect(Object.keys(found)).toEqual(['critical-prices']);
  expect(size(found['critical-prices'])).toBe(2);
});

test('serving the highest bid first at a posted price is caught', () => {
  const match = (round) => atPrice(5)({ ...round, bids: round.bids.toSorted((a, b) => b.value - a.value) });
  expect(size(failures({ match })['critical-prices'])).toBe(3);
});

test('a match that counts its calls is caught', () => {
  let calls = 0;
  expect(failures({ match: (round) => atPrice(4 + (calls++ % 3))(round) }, 20).pure.problem).toContain(
    'asked again',
  );
});

test('a memory that is changed later is caught', () => {
  const remember = () => {
    const memory = { price: 5 };
    return ({ left }) => Object.assign(memory, { price: left.at(-1)?.value ?? memory.price });
  };
  const found = failures({ remember, match: (round) => atPrice(round.memory.price)(round) });
  expect(Object.keys(found)).toEqual(['pure']);
  expect(found.pure.problem).toContain('a period later');
});

test('losers who all wait are caught', () => {
  const found = failures({ match: atPrice(5), strongNoTrade: all }, 20);
  expect(size(found['no-trade'])).toBe(2);
});

test('an order whose own value lets it wait breaks condition (a) alone', () => {
  const strongNoTrade = ({ bids, asks }) => (asks.length === 0 ? bids.filter(({ value }) => value >= 5) : []);
  const found = failures({ match: atPrice(5), strongNoTrade });
  expect(Object.keys(found)).toEqual(['strong-no-trade-a']);
  expect(size(found['strong-no-trade-a'])).toBe(1);
});

test.each([
  ["trade reduction, the paper's Example 2 (ii)", matchingRules['trade-reduction'].match],
  ["a fixed price of 9, the paper's Example 3", atPrice(9)],
])('letting all who cannot trade wait breaks condition (b) alone under %s', (_, match) => {
  expect(Object.keys(failures({ match, strongNoTrade: noTrade(match) }))).toEqual(['strong-no-trade-b']);
});

test('a waiting order whose mere presence matters breaks condition (b)', () => {
  const strongNoTrade = ({ bids, asks }) => (asks.length === 0 && bids.length >= 2 ? bids : []);
  expect(failures({ match: atPrice(5), strongNoTrade })['strong-no-trade-b'].problem).toContain('without it');
});

test("Chain on a rule gets that rule's checks", () => {
  const mechanism = chain(ruleWith({ match: atPrice(5, ({ value }) => ({ buyerPrice: value })) }));
  expect(failuresOf(() => assertMechanism(mechanism, { trials: 30 }))).toHaveProperty('critical-prices');
});

test('a price that is rounded up to a cent, but never past the bid, is no critical price', () => {
  const match = (round) =>
    matchingRules['trade-reduction'].match(round).map((pair) => ({
      ...pair,
      buyerPrice: Math.min(
        pair.buyer.value,
        Math.max(pair.buyerPrice, Math.ceil(100 * pair.buyerPrice - 1e-6) / 100),
      ),
    }));
  expect(Object.keys(failures({ match }))).toEqual(['critical-prices']);
});
