import { expect, test } from 'vitest';
import { forkable, stateless } from '../../sdk/index.js';

test('a fork remembers what came before it, and nothing that the original hears after', () => {
  const original = forkable(
    [],
    (heard) => [...heard],
    (heard, letter) => (heard.push(letter), heard.join('')),
  );
  original('a');
  const fork = original.fork();
  expect(original('b')).toBe('ab');
  expect(fork('c')).toBe('ac');
  expect(fork.fork()('d')).toBe('acd');
  expect(fork('e')).toBe('ace');
});

test('a stateless step can be forked, and the function given is left alone', () => {
  const double = (number) => 2 * number;
  expect(stateless(double).fork().fork()(4)).toBe(8);
  expect(double).not.toHaveProperty('fork');
});
