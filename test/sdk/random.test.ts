import { EMPTY } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { mechanisms, simulate } from '../../engine/index.js';
import { createRandom, defineAgent } from '../../sdk/index.js';
import { buyer } from '../agents/markets.js';
import { expectUniform } from './uniform.js';

const draws = (draw, length = 5000) => Array.from({ length }, () => draw());

/** Pearson's test at the 0.1% level, for five kinds of item. */
function expectEven(drawn, items) {
  expect(new Set(drawn)).toEqual(new Set(items));
  const even = drawn.length / items.length;
  const misfit = items.reduce(
    (sum, item) => sum + (drawn.filter((each) => each === item).length - even) ** 2 / even,
    0,
  );
  expect(misfit).toBeLessThan(18.47);
}

/** Two independent uniform numbers differ, modulo 1, by a uniform number. */
const expectUnrelated = (first, second) =>
  expectUniform(
    first.map((draw, at) => (draw - second[at] + 1) % 1),
    0,
    1,
  );

describe('distributions', () => {
  test('a draw is uniform, and unrelated to the one before', () => {
    const drawn = draws(createRandom(1));
    expectUniform(drawn, 0, 1);
    expectUnrelated(drawn.slice(1), drawn);
  });

  test('between is uniform', () => {
    const random = createRandom(2);
    expectUniform(
      draws(() => random.between(-3, 5)),
      -3,
      5,
    );
  });

  test('integer is even, with both ends', () => {
    const random = createRandom(3);
    expectEven(
      draws(() => random.integer(-2, 2)),
      [-2, -1, 0, 1, 2],
    );
    expect(random.integer(7, 7)).toBe(7);
  });

  test('pick is even, and refuses an empty list', () => {
    const { pick } = createRandom(4);
    expectEven(
      draws(() => pick([...'abcde'])),
      [...'abcde'],
    );
    expect(() => pick([])).toThrow('at least one item');
  });
});

describe('seeds', () => {
  test('the same seed gives the same stream, whatever is drawn from others meanwhile', () => {
    const [stream, other] = [createRandom(1, 'a'), createRandom(1, 'a')];
    expect(draws(() => (other(), stream()))).toEqual(draws(createRandom(1, 'a')));
  });

  test.each([
    [[1], [2]],
    [[1], ['1']],
    [
      [1, 23],
      [12, 3],
    ],
    [['a,b'], ['a', 'b']],
    [['a'], ['aa']],
    [[`${'x'.repeat(600)}a`], [`${'x'.repeat(600)}b`]],
  ])('different seeds give unrelated streams (pair %#)', (first, second) => {
    expectUnrelated(draws(createRandom(...first)), draws(createRandom(...second)));
  });

  test('the first draws of consecutive seeds are uniform and unrelated', () => {
    const firsts = Array.from({ length: 3000 }, (_, seed) => createRandom(seed)());
    expectUniform(firsts, 0, 1);
    expectUnrelated(firsts.slice(1), firsts);
  });
});

describe("an agent's stream", () => {
  const contextsOf = (names, seed = 1) => {
    const contexts = [];
    const create = (context) => (contexts.push(context), () => EMPTY);
    const agents = names.map((name) => defineAgent({ name, create }));
    simulate({ traders: [buyer('b', 1, 1, 1)], mechanism: mechanisms.greedy, agents, seed });
    return contexts;
  };

  test('comes with no seed, state or way to make another', () => {
    const [context] = contextsOf(['a']);
    expect(Reflect.ownKeys(context).sort()).toEqual(['cached', 'params', 'random']);
    expect(Reflect.ownKeys(context.random).sort()).toEqual(['between', 'integer', 'length', 'name', 'pick']);
  });

  test('is unrelated to those of other agents, copies of itself and other seeds', () => {
    const [own, ...others] = [...contextsOf(['a', 'b', 'a']), ...contextsOf(['a'], 2)].map(({ random }) =>
      draws(random),
    );
    for (const other of others) expectUnrelated(own, other);
  });

  test('does not depend on who else has entered', () => {
    expect(draws(contextsOf(['b', 'a'])[1].random)).toEqual(draws(contextsOf(['a'])[0].random));
  });
});
