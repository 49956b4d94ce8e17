import { delay, EMPTY, map, mergeMap } from 'rxjs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { assertAgent, assertMechanism } from '../../../arenas/node/testing.js';
import { createRandom, defineAgent } from '../../../sdk/index.js';
import { failuresOf } from './planted.js';

const truth = ({ id, departure, value }) => ({ trader: id, departure, value });
const agentThat = (change) =>
  defineAgent({
    name: 'planted',
    create: () => (market) =>
      market.arrivals$.pipe(map((trader) => ({ ...truth(trader), ...change(trader, market) }))),
  });
const failures = (agent) => failuresOf(() => assertAgent(agent, { trials: 60 }));

test('a negative value is caught, and shrunk to one trader with a value of 0', () => {
  const found = failures(agentThat(({ value }) => ({ value: value - 1 })));
  expect(Object.keys(found)).toEqual(['valid-sealed-orders', 'valid-open-orders']);
  const { problem, input } = found['valid-sealed-orders'];
  expect(problem).toContain('not -1');
  expect(input.traders).toMatchObject([{ side: 'buyer', arrival: 1, departure: 1, value: 0 }]);
});

test('a stay beyond the patience is caught', () => {
  const found = failures(agentThat(({ departure }) => ({ departure: departure + 1 })));
  expect(found['valid-sealed-orders'].problem).toContain('longer than the maximal patience');
});

test('a revision fails in sealed markets alone', () => {
  const create = () => (market) =>
    market.arrivals$.pipe(mergeMap((trader) => [truth(trader), truth(trader)]));
  expect(Object.keys(failures(defineAgent({ name: 'twice', create })))).toEqual(['valid-sealed-orders']);
});

test('a fault in open markets alone is caught', () => {
  const agent = agentThat((_, { rules }) => (rules.visibility === 'open' ? { value: NaN } : {}));
  expect(Object.keys(failures(agent))).toEqual(['valid-open-orders']);
});

test("an order for another agent's trader is caught", () => {
  const create = () => (market) =>
    market.books$.pipe(mergeMap(({ bids }) => (market.rules.visibility === 'open' ? bids : [])));
  const { problem, input } = failures(defineAgent({ name: 'meddler', create }))['valid-open-orders'];
  expect(problem).toContain("is not one of this agent's traders");
  expect(input.agents).toEqual(['truthful']);
});

test('a fault that needs a long market is caught', () => {
  const create = () => (market) =>
    market.arrivals$.pipe(
      map((trader, seen) => ({ ...truth(trader), value: trader.value * (1 - seen / 20) })),
    );
  const { input } = failures(defineAgent({ name: 'tiring', create }))['valid-sealed-orders'];
  expect(input.traders).toHaveLength(22);
});

test('chance from elsewhere is caught', () => {
  const elsewhere = createRandom(1);
  expect(failures(agentThat(() => ({ value: elsewhere() }))).repeatable.input.traders).toHaveLength(1);
});

test('a count kept outside create is caught', () => {
  let seen = 0;
  expect(failures(agentThat(() => ({ value: seen++ })))['no-carried-state'].input.traders).toHaveLength(1);
});

test('state that changes only once is caught', () => {
  let fresh = true;
  const agent = agentThat(() => (fresh ? ((fresh = false), { value: 77 }) : {}));
  expect(failures(agent)['no-carried-state'].problem).toContain('value 77');
});

test('state inside create, and its own random stream, are allowed', () => {
  const learner = defineAgent({
    name: 'learner',
    training: 2,
    create({ random }) {
      let seen = 0;
      return (market) =>
        market.arrivals$.pipe(map((trader) => ({ ...truth(trader), value: seen++ * random() })));
    },
  });
  expect(assertAgent(learner, { trials: 20 }).map(({ status }) => status)).toEqual(Array(4).fill('passed'));
});

test('an agent that throws is reported once, with its line', () => {
  const found = failures(agentThat(({ value }) => (value > 6 ? null.field : {})));
  expect(Object.keys(found)).toEqual(['valid-sealed-orders']);
  expect(found['valid-sealed-orders'].input.traders).toMatchObject([{ value: 7 }]);
  expect(found['valid-sealed-orders'].stack[0]).toContain('agent-checks.test.ts');
});

test('an agent that waits for a timer is told that the bus is synchronous', () => {
  const create = () => (market) => market.arrivals$.pipe(delay(1), map(truth));
  expect(() => assertAgent(defineAgent({ name: 'late', create }), { trials: 10 })).toThrow('synchronous');
});

test('an agent that sends nothing passes, with nothing examined', () => {
  const [sealed] = assertAgent(defineAgent({ name: 'mute', create: () => () => EMPTY }), { trials: 20 });
  expect(sealed).toMatchObject({ status: 'passed', trials: 23, examined: 0 });
});

test('parameters reach the agent, and mistakes name their fix', () => {
  const agent = defineAgent({
    name: 'flat',
    params: z.object({ value: z.number().default(1) }),
    create:
      ({ params }) =>
      (market) =>
        market.arrivals$.pipe(map((trader) => ({ ...truth(trader), ...params }))),
  });
  expect(() => assertAgent(agent, { params: { value: -3 }, trials: 10 })).toThrow(
    /not -3[^]*id,side,arrival/,
  );
  expect(() => assertAgent(agent, { params: { valu: 2 } })).toThrow('Did you mean value?');
  expect(() => assertAgent(agent, { trials: 0 })).toThrow('trials must be at least 1');
  expect(() => assertMechanism(agent)).toThrow('Use assertAgent for flat.');
  expect(() => assertAgent(undefined)).toThrow('default export');
});
