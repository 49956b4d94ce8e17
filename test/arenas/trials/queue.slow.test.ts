import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderWith, root } from '../../e2e/cli.js';
import { agentSource } from '../plugins/sources.js';
import {
  COMMANDS,
  finish,
  isRunning,
  linesOf,
  start,
  until,
  witnessSource,
  EDITS,
  install,
  weighingSource,
} from './processes.js';
import { modelSource } from './policies.js';
import {
  clientOf,
  expectRefusal,
  freePort,
  hasRedis,
  PASSWORD,
  SMALL,
  startRedis,
  startWorker,
} from './redis.js';

if (!hasRedis) process.stderr.write('redis-server is not on PATH, so the queue is not tested.\n');

test.runIf(process.env.CI)('has Redis in CI', () => {
  expect(hasRedis, 'Install the redis-server package.').toBe(true);
});

test.each([
  ['a malformed address', `worker --queue redis://:${PASSWORD}#1@`, /Cannot read the address/],
  ['a password that is not UTF-8', `worker --queue redis://:${PASSWORD}%E9@127.0.0.1`, /as UTF-8/],
  [
    'a flag that the command lacks',
    `run --queue=redis://:${PASSWORD}@127.0.0.1`,
    /unknown option '--queue=redis:\/\/127/,
  ],
])('%s is refused without its password', async (_what, command, message) => {
  expectRefusal(await finish(command, root), message);
});

describe.skipIf(!hasRedis)('through Redis', () => {
  test('every command gives the same bytes, though one of two workers is killed midway', async () => {
    const { address } = await startRedis();
    const [home, first, second] = [1, 2, 3].map(() => folderWith({ 'witness.ts': witnessSource }));
    const client = new Redis(address);
    const monitor = await client.monitor();
    onTestFinished(() => [client, monitor].forEach((connection) => connection.disconnect()));
    let traffic = '';
    monitor.on('monitor', (_time, words) => (traffic += words.join(' ')));

    const doomed = await startWorker(address, first, { env: { STALL: '6' } });
    const queued = start(`${COMMANDS.tournament} --queue ${address} --time-limit 100 --out out`, home);
    await until(() => linesOf(first, 'stalled').length > 0);
    const survivor = await startWorker(address, second);
    doomed.child.kill('SIGKILL');
    const outcome = await queued.ended;
    // Only to check each worker: a trial of the field, which is three plays, and one of each pair.
    expect(linesOf(home, 'played').length).toBeLessThanOrEqual(2 * (3 + 2 * 2));
    expect(isRunning(Number(linesOf(first, 'stalled')[0]))).toBe(false);
    expect(outcome).toEqual(await finish(`${COMMANDS.tournament} --workers 0`, home));
    // Twelve trials of the whole field, and of each of three pairs.
    expect(linesOf(home, 'out/journal.jsonl')).toHaveLength(1 + 12 * 4);

    for (const command of [COMMANDS.audit, COMMANDS.sweep, COMMANDS.exploit]) {
      const expected = await finish(`${command} --workers 0`, home);
      expect(await finish(`${command} --queue=${address}`, home)).toEqual({ ...expected, status: 0 });
    }

    expect(traffic).toContain('./witness.ts');
    expect(traffic).not.toContain('appendFileSync');
    const saved = readdirSync(join(home, 'out')).map((name) => readFileSync(join(home, 'out', name), 'utf8'));
    expect(saved.join()).toContain('--queue redis://127.0.0.1');
    survivor.signalGroup('SIGINT');
    const { status, stderr } = await survivor.ended;
    expect(status).toBe(0);
    expect(saved.join() + stderr).not.toContain(PASSWORD);
  });

  test('broken agents are disqualified as they are in a pool', async () => {
    const { address } = await startRedis();
    const files = {
      'class/loops.ts': agentSource({ name: 'loops', each: 'for (;;);' }),
      'class/sound.ts': agentSource(),
      'class/throws.ts': agentSource({ name: 'throws', each: 'throw new Error("mishap");' }),
    };
    await startWorker(address, folderWith(files));
    const [home, command] = [folderWith(files), `${SMALL} --agent ./class --time-limit 0.5`];
    const queued = await finish(`${command} --queue ${address}`, home);
    expect(JSON.parse(queued.stdout).disqualified).toHaveLength(2);
    expect(queued).toEqual(await finish(`${command} --workers 1`, home));
  });

  test('a worker refuses other code, and serves once it has the same', async () => {
    const { address } = await startRedis();
    const files = {
      'mine.ts': agentSource({ top: `import './shared.js';` }),
      'shared.ts': 'export const a = 1;',
    };
    const [home, away] = [folderWith(files), folderWith()];
    const submit = () => finish(`${SMALL} --agent ./mine.ts --queue ${address}`, home);
    await startWorker(address, away);
    expectRefusal(await submit(), /refused the job: There is no file \.\/mine\.ts/);
    cpSync(home, away, { recursive: true });
    writeFileSync(join(away, 'shared.ts'), 'export const a = 2;');
    expectRefusal(
      await submit(),
      /refused the job: its copy of \.\/mine\.ts, or of a file that it imports, differs/,
    );
    cpSync(home, away, { recursive: true });
    expect(await submit()).toMatchObject({ status: 0, stderr: '' });
  });

  test.each([
    ['version', { version: '0.0.1' }, /it has chainmarket 0\.0\.1 \(build \w+\), and the command has/],
    ['build', { edit: EDITS.harmless }, /it has chainmarket (\S+) \(build \w+\), and the command has \1 /],
  ])('a worker of another %s refuses', async (_what, difference, message) => {
    const { address } = await startRedis();
    await startWorker(address, root, install(difference));
    expectRefusal(await finish(`${SMALL} --queue ${address}`, root), message);
  });

  test("a worker with other data for a plugin, or none, stops the command, and costs no entrant's place", async () => {
    const { address } = await startRedis();
    const [home, away] = ['0.9', '0.5'].map((weight) =>
      folderWith({ 'mine.ts': weighingSource, 'weight.txt': weight }),
    );
    const submit = () => finish(`${SMALL} --agent ./mine.ts --mechanism greedy --queue ${address}`, home);
    await startWorker(address, away);
    expectRefusal(await submit(), new RegExp(`worker on ${hostname()} gives different numbers`));
    rmSync(join(away, 'weight.txt'));
    expectRefusal(await submit(), /fails a trial that this machine plays .*weight\.txt/);
  });

  test('a worker that cannot work stops the command, with its host and the cause', async () => {
    const { address } = await startRedis();
    const folder = folderWith({ 'mine.ts': agentSource() });
    await startWorker(address, folder, install({ without: ['esbuild'] }));
    expectRefusal(
      await finish(`${SMALL} --agent ./mine.ts --queue ${address}`, folder),
      new RegExp(`worker on ${hostname()} .*esbuild`),
    );
  });

  test('so does one whose children cannot start', async () => {
    const { address } = await startRedis();
    const folder = folderWith({ 'no-child.cjs': `if (process.send) throw new Error('mishap');` });
    await startWorker(address, folder, { env: { NODE_OPTIONS: '--require ./no-child.cjs' } });
    expectRefusal(
      await finish(`${SMALL} --queue ${address}`, folder),
      new RegExp(`worker on ${hostname()} [^]*mishap`),
    );
  });

  test.each(['SIGINT', 'SIGTERM'])('%s withdraws the trials', async (signal) => {
    const { address } = await startRedis();
    const client = clientOf(address);
    const folder = folderWith({ 'witness.ts': witnessSource });
    await startWorker(address, folder, { env: { STALL: '0' } });
    const queued = start(`${SMALL} --agent ./witness.ts --time-limit 100 --queue ${address}`, folder);
    await until(() => linesOf(folder, 'stalled').length > 0);
    queued.signalGroup(signal);
    expect(await queued.ended).toEqual({ status: null, stdout: '', stderr: '' });
    expect(queued.child.signalCode).toBe(signal);
    expect(await client.keys('chainmarket:job:*')).toEqual([]);
    expect(await client.llen('bull:chainmarket-trials:wait')).toBe(0);
    await until(() => !isRunning(Number(linesOf(folder, 'stalled')[0])));
    expect(await finish(`${SMALL} --queue ${address}`, folder)).toMatchObject({ status: 0 });
  });

  test('a full Redis is named by a command, under way or not, and by a worker', async () => {
    const { address } = await startRedis();
    const client = clientOf(address);
    const underWay = finish(`${SMALL} --queue ${address}`, root);
    await until(() => client.llen('bull:chainmarket-trials:wait'));
    await client.config('SET', 'maxmemory', 1);
    const later = [SMALL, 'worker'].map((command) => finish(`${command} --queue ${address}`, root));
    for (const outcome of await Promise.all([underWay, ...later]))
      expectRefusal(outcome, /is full.*noeviction/);
  });

  test.each(['volatile-lru', 'allkeys-lru'])('a Redis that evicts by %s is named', async (policy) => {
    const { address } = await startRedis(undefined, { 'maxmemory-policy': policy });
    const client = clientOf(address);
    const queued = finish(`${SMALL} --queue ${address}`, root);
    await until(() => client.llen('bull:chainmarket-trials:wait'));
    await client.pipeline().config('SET', 'maxmemory', 1).ping().config('SET', 'maxmemory', 0).exec();
    expectRefusal(await queued, /evicts keys.*noeviction/);
  });

  test('REDISS:// is TLS, with the certificate checked', async () => {
    const folder = folderWith();
    const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(folder, name));
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'pipe' });
    const port = await freePort();
    await startRedis(0, {
      'tls-port': port,
      'tls-key-file': key,
      'tls-cert-file': certificate,
      'tls-auth-clients': 'no',
      requirepass: `${PASSWORD}é%`,
    });
    const address = `REDISS://:${PASSWORD}%C3%A9%25@127.0.0.1:${port}`;
    const trusting = { env: { NODE_EXTRA_CA_CERTS: certificate } };
    await startWorker(address, folder, trusting);
    expect(await finish(`${SMALL} --queue ${address}`, folder, trusting)).toEqual(
      await finish(`${SMALL} --workers 0`, folder),
    );
    expectRefusal(await finish(`${SMALL} --queue ${address}`, folder), /certificate .* is not trusted/);
  });

  test('a command says what it lacks: the packages, the password, a worker, the server', async () => {
    const { address, stop } = await startRedis();
    const command = `${SMALL} --queue ${address}`;
    const unattended = finish(command, root);
    expectRefusal(
      await finish(command, root, install({ without: ['bullmq', 'ioredis'] })),
      /npm install bullmq ioredis/,
    );
    expectRefusal(await finish(command.replace('@', '2@'), root), /refused the password/);
    expectRefusal(await unattended, /No worker has joined.*chainmarket worker --queue/);
    await stop();
    expectRefusal(
      await finish(command, root),
      /Cannot reach Redis at redis:\/\/127\.0\.0\.1:\d+ \(ECONNREFUSED\)/,
    );
  });
});

test.runIf(hasRedis)("workers share the command's cache, and one with a mere copy refuses", async () => {
  const { address } = await startRedis();
  const folder = folderWith({ 'a.ts': modelSource });
  const command = `${SMALL} --agent ./a.ts --agent zic --mechanism greedy --mechanism blum --cache answers`;
  const worker = await startWorker(address, folder);
  const queued = await finish(`${command} --queue ${address}`, folder);
  expect(queued.stderr).toMatch(/^Cache: 160 answers computed/);
  expect((await finish(`${command} --workers 0`, folder)).stdout).toBe(queued.stdout);
  expect(linesOf(folder, 'calls')).toHaveLength(160);

  worker.signalGroup('SIGTERM');
  await worker.ended;
  const copy = folderWith();
  cpSync(folder, copy, { recursive: true });
  await startWorker(address, copy);
  expectRefusal(await finish(`${command} --queue ${address}`, folder), /does not see the command's cache/);
});
