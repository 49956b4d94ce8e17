import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { finish, start, until } from './processes.js';
import { hasRedis, startRedis } from './redis.js';

/** It counts its traders at the top of the file, so its ids depend on all that it has made since it was loaded. */
const source = (first = '') => `import { defineScenario } from 'chainmarket/sdk';
let made = 0;
export default defineScenario({
  name: 'counted',
  create({ random }) {
    ${first}
    return Array.from({ length: 20 }, (_, at) => ({
      id: 't' + made++, side: at % 2 ? 'buyer' : 'seller', arrival: 1, departure: 2, value: random.between(50, 150) + Math.random(),
    }));
  },
});
`;
const COMMAND =
  'tournament --scenario ./s.ts --mechanism posted-queue --agent zip --agent truthful --agent shade --head-to-head --trials 4 --json';

test('a scenario gives the same bytes wherever trials run, and its journal knows its code', async () => {
  const folder = folderWith({ 's.ts': source() });
  const expected = await finish(`${COMMAND} --workers 0`, folder);
  expect(expected).toMatchObject({ status: 0, stderr: '' });
  expect(await finish(`${COMMAND} --workers 2 --out out`, folder)).toEqual(expected);
  if (hasRedis) {
    const { address } = await startRedis();
    const worker = start(`worker --queue ${address} --workers 1`, folder);
    await until(() => worker.output.stderr.includes('Waiting for trials'));
    expect(await finish(`${COMMAND} --queue ${address}`, folder)).toEqual(expected);
  }
  writeFileSync(join(folder, 's.ts'), source('// Edited.'));
  expect(await finish(`${COMMAND} --workers 0 --out out`, folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('other plugin code: ./s.ts'),
  });
});

test.each([
  ['throw new Error("mishap");', /scenario counted broke: mishap\s+at \.\/s\.ts:6:/],
  ['for (;;);', /scenario counted broke: it passed the time limit[^]*at \.\/s\.ts:6/],
  ['process.kill(process.pid, "SIGKILL");', /scenario counted broke: it ended or crashed/],
])('a scenario that does "%s" is named', async (fault, message) => {
  const outcome = await finish(
    `${COMMAND} --workers 1 --time-limit 0.5`,
    folderWith({ 's.ts': source(fault) }),
  );
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});
