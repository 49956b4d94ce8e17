import { Console } from 'node:console';
import { stat } from 'node:fs';
import { Writable } from 'node:stream';
import {
  asapScheduler,
  delay,
  EMPTY,
  map,
  merge,
  mergeMap,
  NEVER,
  observeOn,
  Subject,
  take,
  throwError,
} from 'rxjs';
import { describe, expect, test } from 'vitest';
import { truthful } from '../../../agents/index.js';
import { mechanisms, PluginError, simulate } from '../../../engine/index.js';
import { defineAgent } from '../../../sdk/index.js';
import { buyer, seller } from '../markets.js';
import { agentOf, honestly, orderOf } from './watching.js';

const traders = [1, 2, 3, 4].flatMap((at) => [buyer(`b${at}`, 2, 3, 9), seller(`s${at}`, 2, 3, 1)]);
const playBeside = (agent) => simulate({ traders, mechanism: mechanisms.greedy, agents: [truthful, agent] });

function failureOf(agent) {
  try {
    playBeside(agent);
  } catch (error) {
    expect(error).toBeInstanceOf(PluginError);
    expect(error.plugin).toEqual({ role: 'agent', label: 'tested' });
    return error;
  }
  return expect.fail('The market ran to its end.');
}

const mishap = new Error('mishap');
const fail = () => {
  throw mishap;
};

describe('an agent is named, with what it threw, if it throws', () => {
  test('in create', () => {
    expect(failureOf(defineAgent({ name: 'tested', create: fail })).cause).toBe(mishap);
  });

  const besideOrders = (listen) => (market) => {
    listen(market);
    return honestly(market);
  };
  test.each([
    ['as the market opens', fail, /broke: mishap/],
    ['in an operator', (market) => market.arrivals$.pipe(map(fail)), /in period 2, mishap/],
    ['as an error event', () => throwError(() => mishap), /mishap/],
    [
      'in a subscriber of its own',
      besideOrders((market) => market.outcomes$.subscribe(fail)),
      /in period 2, mishap/,
    ],
    [
      'in a side stream',
      besideOrders((market) => market.ticks$.pipe(map(fail)).subscribe()),
      /in period 1, mishap/,
    ],
    [
      'as its streams complete',
      besideOrders((market) => market.ticks$.subscribe({ complete: fail })),
      /mishap/,
    ],
    [
      'in a getter of an order',
      (market) => honestly(market).pipe(map((order) => Object.defineProperty(order, 'value', { get: fail }))),
      /in period 2, mishap/,
    ],
  ])('%s', (_where, strategy, message) => {
    expect(failureOf(agentOf(strategy))).toMatchObject({
      cause: mishap,
      message: expect.stringMatching(message),
    });
  });
});

describe('an agent is told that the bus is synchronous if it emits', () => {
  const later = (defer) => (market) => {
    const orders$ = new Subject();
    market.arrivals$.subscribe((trader) => defer(() => orders$.next(orderOf(trader))));
    return orders$;
  };
  test.each([
    ['from a promise', (market) => market.arrivals$.pipe(mergeMap(async (trader) => orderOf(trader)))],
    ['after an RxJS delay', (market) => honestly(market).pipe(delay(1))],
    ['on a scheduler', (market) => honestly(market).pipe(observeOn(asapScheduler))],
    ['from setTimeout', later((emit) => setTimeout(emit))],
    ['from setImmediate', later((emit) => setImmediate(emit))],
    ['from process.nextTick', later((emit) => process.nextTick(emit))],
    ["from a file's callback", later((emit) => stat('.', emit))],
    ['from queueMicrotask', later((emit) => queueMicrotask(emit))],
    [
      'some orders at once and some later',
      (market) => merge(honestly(market).pipe(take(1)), honestly(market).pipe(delay(1))),
    ],
    ['from an async strategy', async (market) => honestly(market)],
  ])('%s', (_how, strategy) => {
    expect(failureOf(agentOf(strategy)).message).toMatch(/synchronous/);
  });
});

test('an agent that returns the wrong thing is shown the right one', () => {
  expect(failureOf(agentOf(() => [])).message).toMatch(/Observable of orders/);
  expect(failureOf(defineAgent({ name: 'tested', create: () => NEVER })).message).toMatch(
    /lacks its second arrow/,
  );
});

test.each([
  ['never emits', () => NEVER],
  ['ends at once', () => EMPTY],
])('an agent that %s has not broken', (_what, strategy) => {
  expect(playBeside(agentOf(strategy)).statuses['no-order']).toBe(4);
});

const quiet = new Console(new Writable({ write: (_text, _encoding, done) => done() }));

test.each([
  ['standard error', () => process.stderr.write('')],
  ['a console', () => quiet.log('seen')],
  ['a file, without waiting', () => stat('.', () => undefined)],
])('an agent that logs to %s has not broken', (_where, log) => {
  const logging = agentOf((market) => {
    const orders$ = new Subject();
    market.arrivals$.subscribe((trader) => {
      log();
      orders$.next(orderOf(trader));
    });
    return orders$;
  });
  expect(playBeside(logging).trades).toBe(4);
});

test('a broken market leaves the next one sound', () => {
  failureOf(agentOf((market) => market.arrivals$.pipe(map(fail))));
  expect(playBeside(truthful).trades).toBe(4);
});
