import { expect, test } from 'vitest';
import { TurnoverMap } from '../../../engine/mechanisms/turnover-map.js';
import { createRandom } from '../../../sdk/index.js';

test.each([5, 300])('agrees with a Map over many renewals, with %i keys', (keys) => {
  const random = createRandom(1, 'turnover');
  const [ours, plain] = [new TurnoverMap(), new Map()];
  const answers = [[], []];
  for (let step = 0; step < 30_000; step++) {
    const [key, deletes] = [random.integer(1, keys), random() < 0.5];
    for (const [at, map] of [ours, plain].entries()) {
      if (deletes) answers[at].push(map.get(key), map.delete(key));
      else map.set(key, step);
    }
    if (step % 1000 === 0) expect(ours.list()).toEqual([...plain.values()]);
  }
  expect(answers[0]).toEqual(answers[1]);
});

test('a copy is independent', () => {
  const original = new TurnoverMap();
  original.set('a', 1);
  const copy = new TurnoverMap(original);
  copy.set('b', 2);
  original.delete('a');
  expect([original.list(), copy.list()]).toEqual([[], [1, 2]]);
});
