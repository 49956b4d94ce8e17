import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { start, until } from './processes.js';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export const PASSWORD = 'swordfish';

export const SMALL = 'tournament --size 20 --trials 4 --json';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a Redis on a free loopback port, which asks for a password and ends with the test. */
export async function startRedis(givenPort, more = {}) {
  const port = givenPort ?? (await freePort());
  const settings = { bind: '127.0.0.1', port, save: '', requirepass: PASSWORD, dir: folderWith(), ...more };
  const server = spawn(
    'redis-server',
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  const closed = once(server, 'close');
  const stop = async () => {
    server.kill('SIGKILL');
    await closed;
  };
  onTestFinished(stop);
  let log = '';
  server.stdout.on('data', (text) => (log += text));
  await until(() => /Ready to accept/.test(log) || server.exitCode !== null, 'Redis to start');
  if (server.exitCode !== null) throw new Error(log);
  return { port, stop, server, address: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}

export async function startWorker(address, folder, options) {
  const worker = start(`worker --queue ${address} --workers 1`, folder, options);
  await until(
    () => worker.output.stderr.includes('Waiting for trials') || worker.child.exitCode !== null,
    'the worker to be ready',
  );
  expect(worker.child.exitCode, worker.output.stderr).toBeNull();
  return worker;
}

export function clientOf(address) {
  const client = new Redis(address);
  onTestFinished(() => client.disconnect());
  return client;
}

export function expectRefusal({ status, stdout, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain(PASSWORD);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
}
