import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { finish } from '../arenas/trials/processes.js';
import { folderWith, root } from './cli.js';

const KEY = 'sk-not-to-be-seen';
const FILES = {
  'chat.ts': readFileSync(join(root, 'docs/learning/chat.ts'), 'utf8'),
  'few.csv':
    'id,side,arrival,departure,value\nb,buyer,1,2,100\nc,buyer,1,2,80\ns,seller,1,2,20\nt,seller,2,2,30',
};
const RUN = 'run --traders few.csv --mechanism greedy --cache answers --out out --outcomes outcomes.csv';

/** A chat server on the loopback interface. `reply` gets the trader's value and how often that has been asked about. */
async function chatServer(reply) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { model, messages } = await json(request);
    const value = Number(/\d+\.\d+/.exec(messages[0].content)[0]);
    requests.push({ value, model, url: request.url, authorization: request.headers.authorization });
    const content = reply(value, requests.filter((one) => one.value === value).length);
    if (typeof content === 'number') response.writeHead(content).end(`Bad key ${KEY}`);
    else if (content)
      response.end(JSON.stringify({ choices: [{ message: { role: 'assistant', content } }] }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void (server.closeAllConnections(), server.close()));
  return {
    requests,
    env: { OPENAI_BASE_URL: `http://127.0.0.1:${server.address().port}/v1`, OPENAI_API_KEY: KEY },
  };
}

function expectNoKey(folder, ...printed) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const saved = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, 'utf8'));
  expect([...saved, ...printed].filter((text) => text.includes(KEY))).toEqual([]);
}

test('the example retries, times out, falls back, and asks nothing twice', async () => {
  const { requests, env } = await chatServer(
    (value, times) =>
      ({ 100: ' 90.5\n', 80: times === 1 ? 429 : '$70', 20: times > 1 && '25.', 30: `I like ${KEY}` })[value],
  );
  const folder = folderWith(FILES);
  const command = `${RUN} --agent ./chat.ts:model=tiny,timeout=2 --time-limit 60`;
  const cold = await finish(command, folder, { env });
  expect(cold.status, cold.stderr).toBe(0);
  expect(cold.stderr).toMatch(/made no sense[^]*Cache: 4 answers computed/);
  expect(cold.stdout).not.toContain('Notice');
  const outcomes = parse(readFileSync(join(folder, 'outcomes.csv')), { columns: true, cast: true });
  expect(outcomes.map((row) => row.claimed_value)).toEqual([90.5, 70, 25, 30]);
  expect(requests[0]).toMatchObject({
    model: 'tiny',
    url: '/v1/chat/completions',
    authorization: `Bearer ${KEY}`,
  });
  expect(requests).toHaveLength(6);

  expect((await finish(command, folder, { env })).stdout).toBe(cold.stdout);
  expect(requests).toHaveLength(6);
  expectNoKey(folder, cold.stdout, cold.stderr);
});

test.each([
  ['refuses the key', () => 401, KEY, 'status 401'],
  ['stays down', () => 503, KEY, 'status 503'],
  ['cannot be sent the key', () => '1', `${KEY}\nx`, 'TypeError'],
])('the example has broken if the server %s', async (_, reply, key, problem) => {
  const { env } = await chatServer(reply);
  const folder = folderWith(FILES);
  const { status, stdout, stderr } = await finish(
    'tournament --traders few.csv --agent ./chat.ts:retries=1 --mechanism greedy --workers 1 --cache answers --out out',
    folder,
    { env: { ...env, OPENAI_API_KEY: key } },
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('0 answers computed')]);
  expect(stdout.replace(/\s+/g, ' ')).toContain(`gave no answer (${problem})`);
  expectNoKey(folder, stdout, stderr);
});
