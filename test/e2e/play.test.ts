import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { finishAtFirstWords } from '../arenas/trials/processes.js';
import { bin, cli, folderWith } from './cli.js';

const FIRST_LOAD = ['index.html', 'playground.css', 'playground.js', 'sandbox.html'];
const FILES = [...FIRST_LOAD, 'types.html'];

it('serves its own files on 127.0.0.1, and nothing else', async () => {
  const cwd = folderWith({ 'secret.txt': 'secret', 'play.json': '{ "port": 0 }' });
  const server = spawn(process.execPath, [bin, 'play', '--config', 'play.json'], { cwd });
  onTestFinished(() => void server.kill());
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(
    await Promise.race([once(server.stdout, 'data'), text(server.stderr)]),
  );
  async function get(path, method = 'GET') {
    const [response] = await once(request({ host: '127.0.0.1', port, path, method }).end(), 'response');
    return { status: response.statusCode, body: await text(response) };
  }

  expect((await get('/?from=class')).body).toContain('<title>chainmarket playground');
  for (const name of FILES) expect((await get(`/${name}`)).status).toBe(200);
  for (const path of ['/secret.txt', '/../replay.js', '/%2e%2e/replay.js', '//', '/%', '/constructor']) {
    expect((await get(path)).status, path).toBe(404);
  }
  expect((await get('/', 'POST')).status).toBe(405);
  expect(cli(`play --port ${port}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is in use'),
  });

  server.kill('SIGINT');
  expect((await once(server, 'exit'))[0]).toBe(0);
});

it('can be stopped as soon as it says how', async () => {
  expect(await finishAtFirstWords('play --port 0', 'SIGINT')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Press Ctrl+C'),
  });
});

it('writes a first load of under 600 kB gzipped, with licences, and may write it again', () => {
  const folder = folderWith({ 'site/notes.txt': 'mine' });
  const read = (name) => readFileSync(join(folder, 'site', name), 'utf8');
  expect(cli('play --out site', folder).status).toBe(0);
  writeFileSync(join(folder, 'site/playground.css'), `${read('playground.css')} /* older */`);
  expect(cli('play --out site', folder).status).toBe(0);

  expect(readdirSync(join(folder, 'site')).sort()).toEqual([...FILES, 'notes.txt'].sort());
  expect(read('playground.css')).not.toContain('older');
  expect(FIRST_LOAD.reduce((sum, name) => sum + gzipSync(read(name)).length, 0)).toBeLessThan(600_000);
  expect(read('playground.js')).toContain('/*! @codemirror/view');
  expect(read('sandbox.html')).toContain('/*! rxjs');
  expect(read('types.html')).toContain('/*! typescript');
});

it("writes nothing where somebody else's file or link is in the way", () => {
  const folder = folderWith({ 'site/sandbox.html': 'mine', 'linked/notes.txt': 'mine' });
  symlinkSync('missing', join(folder, 'linked/index.html'));
  for (const out of ['site', 'linked', 'site/sandbox.html']) {
    expect(cli(`play --out ${out}`, folder), out).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('another folder'),
    });
  }
  expect(readdirSync(join(folder, 'site'))).toEqual(['sandbox.html']);
  expect(readFileSync(join(folder, 'site/sandbox.html'), 'utf8')).toBe('mine');
});
