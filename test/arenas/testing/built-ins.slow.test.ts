import { expect, test } from 'vitest';
import * as agents from '../../../agents/index.js';
import {
  assertAgent,
  assertMatchingRule,
  assertMechanism,
  assertPriceRule,
} from '../../../arenas/node/testing.js';
import { matchingRules, mechanisms, priceRules } from '../../../engine/mechanisms/index.js';
import { matchAtPrice } from '../../../engine/mechanisms/matching-rules/match-at-price.js';

const examined = (outcomes, name) => outcomes.find((outcome) => outcome.name === name).examined;

test.each(Object.values(agents))('the agent $name keeps its contract', (agent) => {
  const outcomes = assertAgent(agent, { trials: 20 });
  if (agent.needs !== 'open') expect(examined(outcomes, 'valid-sealed-orders')).toBeGreaterThan(0);
  expect(examined(outcomes, 'valid-open-orders')).toBeGreaterThan(0);
});

test.each([...Object.values(matchingRules), matchAtPrice(priceRules.median)])(
  'the matching rule $name keeps its contract, by brute force',
  (rule) => {
    const outcomes = assertMatchingRule(rule, { trials: 100 });
    expect(outcomes.filter((outcome) => outcome.examined < 20)).toEqual([]);
  },
);

test.each(Object.values(priceRules))('the price rule $name keeps its contract', (rule) => {
  expect(examined(assertPriceRule(rule, { trials: 20 }), 'faithful-forks')).toBeGreaterThan(0);
});

test.each([
  ['posted-queue', {}],
  ['naive-trade-reduction', {}],
  ['greedy', {}],
  ['call-market', { k: 0.3, clearEvery: 2 }],
  ['open-outcry', {}],
  ['continuous', {}],
  ['chain-windowed-mcafee', { variant: 'strict', clearEvery: 2, window: 2 }],
  ['chain-ewma', { variant: 'lenient', settlement: 'immediate' }],
])('the mechanism %s keeps its contract with %o', (name, params) => {
  expect(examined(assertMechanism(mechanisms[name], { params, trials: 20 }), 'valid-fills')).toBeGreaterThan(
    0,
  );
});
