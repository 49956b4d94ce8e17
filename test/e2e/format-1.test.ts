import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from './cli.js';
import { commandJson } from './in-process.js';

const COMMAND = 'run --mechanism chain-ewma:smoothing=0.3 --agent truthful --agent shade --size 200 --seed 5';

/** The last digits of a logarithm may differ between machines. */
const withinRounding = (_, saved) =>
  typeof saved === 'number' && !Number.isInteger(saved)
    ? expect.toSatisfy((number) => Math.abs(number / saved - 1) < 1e-10, `near ${saved}`)
    : saved;

// Users have saved such results and quoted them. If this fails, fix the code: never save the fixture again.
it('still gives every field of a saved format-1 result, with the same value', async () => {
  const saved = readFileSync(join(root, 'test/fixtures/result-format-1.json'), 'utf8');
  expect(await commandJson(COMMAND)).toMatchObject(JSON.parse(saved, withinRounding));
});
