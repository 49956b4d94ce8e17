import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { defineAgent, defineMatchingRule, defineMechanism, definePriceRule } from '../../sdk/index.js';

const work = () => undefined;

describe.each([
  {
    define: defineAgent,
    kind: 'agent',
    hook: 'create',
    good: { training: 3 },
    bad: [
      ['training', -1],
      ['training', 1.5],
      ['training', '10'],
      ['training', 1e9],
    ],
  },
  {
    define: defineMechanism,
    kind: 'mechanism',
    hook: 'create',
    good: { guarantee: 'None.', visibility: 'open', settlement: 'delayed' },
    bad: [
      ['visibility', 'public'],
      ['settlement', 'later'],
      ['guarantee', true],
    ],
  },
  {
    define: defineMatchingRule,
    kind: 'matching-rule',
    hook: 'match',
    good: { remember: work, strongNoTrade: work },
    bad: [
      ['remember', {}],
      ['strongNoTrade', []],
    ],
  },
  {
    define: definePriceRule,
    kind: 'price-rule',
    hook: 'create',
    good: { adaptive: false },
    bad: [['adaptive', 'no']],
  },
])('a plugin of kind $kind', ({ define, kind, hook, good, bad }) => {
  const least = { name: 'mine', [hook]: work };

  test('is its definition, as a plain object with a kind', () => {
    const full = { ...least, ...good, description: 'Mine.', params: z.object({ margin: z.number() }) };
    expect(define(Object.freeze(least))).toStrictEqual({ ...least, kind });
    expect(define(full)).toStrictEqual({ ...full, kind });
  });

  test('can be made from another, and with a refined schema', () => {
    const params = z.object({ low: z.number(), high: z.number() }).refine(({ low, high }) => low < high);
    expect(define({ ...define(least), name: 'copy', params })).toMatchObject({ name: 'copy', kind });
  });

  test.each([
    ['name', undefined],
    ['name', ' '],
    ['name', 'two\nlines'],
    ['description', 7],
    ['params', { margin: z.number() }],
    ['params', z.number()],
    [hook, undefined],
    [hook, 'work'],
    ...bad,
  ])('names a bad %s (case %#)', (field, value) => {
    expect(() => define({ ...least, [field]: value })).toThrow(`${define.name}: ${field}: `);
  });

  test('names a misspelt field, and lists the real ones', () => {
    expect(() => define({ ...least, parms: z.object({}) })).toThrow(/parms.*name, description, params/);
  });

  test('names every problem at once', () => {
    expect(() => define({})).toThrow(new RegExp(`name: .*; ${hook}: `));
  });

  test.each([undefined, null, 'mine', work])('cannot be made from %s', (definition) => {
    expect(() => define(definition)).toThrow(`${define.name}: definition: `);
  });
});
