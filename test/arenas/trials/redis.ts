import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { folderWith } from '../../e2e/cli.js';
import { until } from './processes.js';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export const PASSWORD = 'swordfish';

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
  await until(() => /Ready to accept/.test(log) || server.exitCode !== null);
  if (server.exitCode !== null) throw new Error(log);
  return { port, stop, address: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}
