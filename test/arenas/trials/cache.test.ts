import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { InputError, run } from '../../../arenas/node/index.js';
import { defineAgent, everyPeriod } from '../../../sdk/index.js';
import { folderWith } from '../../e2e/cli.js';
import { buyer } from '../../engine/markets.js';
import { modelSource } from './policies.js';
import { finish, linesOf, start, until } from './processes.js';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

describe('a command with --cache', () => {
  // Every trial has the same twelve traders, so the workers ask the same questions at the same time.
  const rows = Array.from(
    { length: 12 },
    (_, at) => `t${at},${at % 2 ? 'buyer' : 'seller'},${1 + (at % 3)},4,${90 + at}`,
  );
  const project = () =>
    folderWith({ 'a.ts': modelSource, 'few.csv': ['id,side,arrival,departure,value', ...rows].join('\n') });
  const COMMON = '--agent ./a.ts --traders few.csv --mechanism greedy --cache answers';
  const TOURNAMENT = `tournament ${COMMON} --agent truthful --trials 20`;

  const counts = (computed, reused) =>
    `Cache: ${computed} answers computed, ${reused} reused from earlier commands.\n`;

  test.each([0, 1])('counts each answer once, with %i workers too', async (workers) => {
    const folder = project();
    const command = `tournament ${COMMON} --agent truthful --trials 3 --workers ${workers}`;
    expect((await finish(command, folder)).stderr).toBe(counts(12, 0));
    for (const path of filesIn(join(folder, 'answers'), '.json').slice(0, 5)) rmSync(path);
    expect((await finish(command, folder)).stderr).toBe(counts(5, 7));
    expect(linesOf(folder, 'calls')).toHaveLength(12 + 5);
  });

  test('pays once for each question, and prints the same bytes when it is warm', async () => {
    const folder = project();
    const cold = await finish(`${TOURNAMENT} --workers 2`, folder);
    expect(cold.status, cold.stderr).toBe(0);
    expect(cold.stdout).not.toMatch(/unrepeatable|reads-clock/);
    expect(linesOf(folder, 'calls')).toHaveLength(12);
    expect(cold.stderr).toBe(counts(12, 0));

    writeFileSync(join(folder, 'a.ts'), `${modelSource}\n// Edited.`);
    const warm = await finish(`${TOURNAMENT} --workers 0`, folder);
    expect(warm).toEqual({ ...cold, stderr: counts(0, 12) });
    for (const command of ['run', 'audit --trials 2 --workers 1'])
      expect((await finish(`${command} ${COMMON}`, folder)).stderr).toMatch(
        /^Cache: 0 answers computed, \d+/,
      );
    expect(linesOf(folder, 'calls')).toHaveLength(12);
    expect(readdirSync(join(folder, 'answers'), { recursive: true })).toHaveLength(1 + 12);
  });

  test('loses no stored answer when it is killed, and does not wait for the locks that are left', async () => {
    const folder = project();
    const command = `run ${COMMON} --time-limit 1000`;
    const killed = start(command, folder, { env: { STALL: '6' } });
    await until(
      () => linesOf(folder, 'calls').length === 8 && filesIn(join(folder, 'answers'), '.json').length === 6,
    );
    killed.signalGroup('SIGKILL');
    await killed.ended;
    expect(filesIn(join(folder, 'answers'), '.lock')).toHaveLength(2);
    expect((await finish(command, folder)).stderr).toBe(counts(6, 6));
  });

  test('passes check, where it fails without', async () => {
    const folder = project();
    const command = 'check ./a.ts --trials 2 --workers 1';
    expect((await finish(`${command} --cache answers`, folder)).status).toBe(0);
    expect(await finish(command, folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('--cache'),
    });
  });
});

describe('cached', () => {
  /** Calls it in the first period of a market, and gives what came of that. Only the first play counts. */
  async function asking(work, { name = 'asker', ...options }) {
    let outcome;
    const create = ({ cached }) =>
      everyPeriod(async () => ((outcome ??= work(cached).catch((error) => error)), await outcome, []));
    await run({ traders: [buyer('b', 1, 1, 1)], agents: [defineAgent({ name, create })], ...options });
    return outcome;
  }
  const answerTo = (key, answer, options) => asking((cached) => cached(key, () => answer), options);

  test("keeps answers by the agent's name and the key, whatever the order of its fields", async () => {
    const cache = folderWith();
    expect(await answerTo({ a: 1, b: [2] }, { z: 1, y: undefined }, { cache })).toStrictEqual({ z: 1 });
    expect(await answerTo({ b: [2], a: 1 }, 'again', { cache })).toEqual({ z: 1 });
    expect(await answerTo({ a: '1', b: [2] }, null, { cache })).toBe(null);
    expect(await answerTo({ a: '1', b: [2] }, 'again', { cache })).toBe(null);
    for (const name of ['../a', '__/a'])
      expect(await answerTo({ a: 1, b: [2] }, name, { cache, name })).toBe(name);
    expect(filesIn(cache, '.json')).toHaveLength(4);
  });

  test('only computes without a cache', async () => {
    const twice = async (cached) => [await cached('key', () => 1), await cached('key', () => 2)];
    expect(await asking(twice, {})).toEqual([1, 2]);
  });

  test('computes once for calls at the same time, and never stores a failure', async () => {
    let use;
    const options = { cache: folderWith(), onCacheUse: (given) => (use = given) };
    expect(await asking((cached) => cached('key', () => Promise.reject('down')), options)).toBe('down');
    expect(use).toEqual({ computed: 0, reused: 0, unanswered: 1 });
    const many = (cached) => Promise.all([1, 2, 3].map((at) => cached('key', () => sleep(5, at))));
    expect(await asking(many, options)).toEqual([1, 1, 1]);
    expect(use).toEqual({ computed: 1, reused: 0, unanswered: 0 });
  });

  test.each([
    [undefined, 1, 'key to be JSON, but it is undefined'],
    [[new Map()], 1, 'key to be JSON, but it holds an instance of Map'],
    ['key', { price: NaN }, 'answer to be JSON, but it holds NaN'],
    ['key', new Date(0), 'answer to be JSON, but it is an instance of Date'],
  ])('refuses what JSON would change: %#', async (key, answer, message) => {
    const cache = folderWith();
    expect((await answerTo(key, answer, { cache })).message).toContain(message);
    expect(filesIn(cache, '.json')).toEqual([]);
  });

  test('computes a damaged answer again', async () => {
    const cache = folderWith();
    await answerTo('key', 1, { cache });
    const [path] = filesIn(cache, '.json');
    writeFileSync(path, '');
    expect(await answerTo('key', 2, { cache })).toBe(2);
    expect(readFileSync(path, 'utf8')).toBe('2\n');
  });

  test("is not charged for the time that another machine's lock takes to expire", async () => {
    const cache = folderWith();
    await answerTo('key', 1, { cache });
    const [path] = filesIn(cache, '.json');
    rmSync(path);
    writeFileSync(`${path}.lock`, '1 elsewhere');
    expect(await asking((cached) => cached('key', () => sleep(300, 2)), { cache, timeLimit: 1 })).toBe(2);
  });

  test('ends the command if the cache cannot be written, though the agent catches the error', async () => {
    const folder = folderWith({ file: '', 'cache/asker': '' });
    for (const name of ['file', 'cache']) {
      const error = await answerTo('key', 1, { cache: join(folder, name) }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/^Cannot use the cache .*not a directory/);
    }
  });
});
