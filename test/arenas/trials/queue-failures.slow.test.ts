import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { folderWith, root } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';
import { finish, finishAtFirstWords, until } from './processes.js';
import { clientOf, expectRefusal, hasRedis, PASSWORD, SMALL, startRedis, startWorker } from './redis.js';

/** Starts a Redis with a user who has the permissions that the manual names, changed by these rules. */
async function withUser(...rules) {
  const { address } = await startRedis();
  const admin = clientOf(address);
  const permit = (...more) => admin.call('ACL', 'SETUSER', 'ann', ...more);
  const keys = ['~chainmarket:*', '~bull:chainmarket-trials:*'];
  await permit('on', `>${PASSWORD}`, ...keys, '+@all', '-@dangerous', ...rules);
  return { address: address.replace('//:', '//ann:'), admin, permit };
}

async function expectToStop(worker) {
  worker.signalGroup('SIGTERM');
  const { status, stderr } = await worker.ended;
  expect(stderr).not.toContain(PASSWORD);
  expect(status).toBe(0);
  return stderr;
}

test.skipIf(!hasRedis)('a worker can be stopped as soon as it says that it is ready', async () => {
  const { address } = await startRedis();
  expect(await finishAtFirstWords(`worker --queue ${address}`, 'SIGTERM')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Waiting for trials'),
  });
  expect(await clientOf(address).zcard('chainmarket:workers')).toBe(0);
});

describe.skipIf(!hasRedis)('when Redis fails', () => {
  test('if Redis dies, the command stops and can carry on, and the worker comes back', async () => {
    const { address, port, stop } = await startRedis();
    const each = `while (existsSync('hold') && process.env.HOLDS) appendFileSync('held', '');`;
    const top = `import { appendFileSync, existsSync } from 'node:fs';`;
    const folder = folderWith({ hold: '', 'mine.ts': agentSource({ top, each }) });
    const command = `${SMALL} --agent ./mine.ts --time-limit 100`;
    const worker = await startWorker(address, folder, { env: { HOLDS: '1' } });
    const queued = finish(`${command} --queue ${address}`, folder);
    await until(() => readdirSync(folder).includes('held'), 'the worker to start a trial');
    await stop();
    rmSync(join(folder, 'hold'));
    expectRefusal(await queued, /Lost Redis at.*Run the command again/);

    const revived = await startRedis(port);
    await until(
      () => /Lost Redis[^]*Waiting for trials/.test(worker.output.stderr),
      'the worker to come back',
    );
    expect(await finish(`${command} --queue ${address}`, folder)).toEqual(
      await finish(`${command} --workers 0`, folder),
    );
    await revived.stop();
    await expectToStop(worker);
  });

  test('a worker stops though it learns of the signal and of the loss of Redis at one moment', async () => {
    const { address, stop } = await startRedis();
    const worker = await startWorker(address, root);
    worker.signalGroup('SIGSTOP');
    await stop();
    const stopped = expectToStop(worker);
    worker.signalGroup('SIGCONT');
    await stopped;
  });

  test('a worker stops though Redis does not answer', async () => {
    const { address, server } = await startRedis();
    const worker = await startWorker(address, root);
    server.kill('SIGSTOP');
    await expectToStop(worker);
  });

  test('a user who may not run INFO works, and nothing is said of it', async () => {
    const { address } = await withUser();
    const worker = await startWorker(address, root);
    expect(await finish(`${SMALL} --queue ${address}`, root)).toEqual(
      await finish(`${SMALL} --workers 0`, root),
    );
    expect(await expectToStop(worker)).toMatch(/^Waiting for trials.*\n$/);
  });

  test('a refusal at the start is named by a command and by a worker', async () => {
    const { address } = await withUser('-time');
    for (const command of [SMALL, 'worker']) {
      const outcome = await finish(`${command} --queue ${address}`, root);
      expectRefusal(outcome, /^error: Redis at .* refused a command: NOPERM .*'time'.*-@dangerous.*\n$/);
    }
  });

  test('a worker that may not reply says so once, and the command does not wait for it', async () => {
    const keys = ['resetkeys', '~bull:*', '~chainmarket:workers', '~chainmarket:job:*'];
    const { address } = await withUser(...keys);
    const worker = await startWorker(address, root);
    const outcome = await finish(`${SMALL} --queue ${address.replace('ann:', ':')}`, root);
    expectRefusal(outcome, /No worker.*see what it says/);
    expect((await expectToStop(worker)).match(/NOPERM/g)).toHaveLength(1);
  });

  test.each(['@scripting', 'bzpopmin'])(
    'a worker that may not run %s says so once, rests, and works once it may',
    async (command) => {
      const { address, admin, permit } = await withUser(`-${command}`);
      const worker = await startWorker(address, root);
      await until(() => worker.output.stderr.includes('NOPERM'), 'the worker to tell of the refusal');
      const started = Date.now();
      await admin.config('RESETSTAT');
      await sleep(2500);
      const refused = Number(/errorstat_NOPERM:count=(\d+)/.exec(await admin.info('errorstats'))?.[1] ?? 0);
      expect(refused / ((Date.now() - started) / 1000)).toBeLessThan(5);

      await permit('+@all', '-@dangerous');
      expect(await finish(`${SMALL} --queue ${address}`, root)).toMatchObject({ status: 0, stderr: '' });
      expect((await expectToStop(worker)).match(/refused a command/g)).toHaveLength(1);
    },
  );
});
