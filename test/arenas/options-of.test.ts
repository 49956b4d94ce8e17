import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shade, truthful } from '../../agents/index.js';
import { VERSION } from '../../arenas/core/version.js';
import { optionsOf, run, tournament } from '../../arenas/node/index.js';
import { configure, generateTraders, mechanisms } from '../../engine/index.js';

test('built-in plugins that were given as objects are run again by name', async () => {
  const result = await tournament({
    mechanisms: [mechanisms.greedy],
    agents: [truthful, configure(shade, { margin: 0.01 })],
    size: 20,
    trials: 2,
  });
  expect(await tournament(optionsOf(result))).toEqual(result);
});

test('what a result does not hold is asked for, and never replaced by a default or a namesake', async () => {
  const given = { traders: generateTraders({ size: 10 }), agents: [{ ...shade, name: 'truthful' }] };
  const result = await run(given);
  for (const [name, value] of Object.entries(given)) {
    await expect(run({ ...optionsOf(result), [name]: value })).rejects.toThrow(
      'A result does not hold one that was given in code',
    );
  }
  expect(await run({ ...optionsOf(result), ...given })).toEqual(result);
});

test.each([null, {}, { format: 2, command: 'run', config: {} }])('%j is no result', (given) => {
  expect(() => optionsOf(given)).toThrow('not a result');
});

test("a result names the package's version, in a browser too", async () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect(VERSION).toBe(version);
  expect((await run({ size: 1 })).provenance).toEqual({
    version,
    build: expect.stringMatching(/^[\da-f]{16}$/),
    files: {},
  });
});
