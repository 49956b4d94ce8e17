// A thread that talks to programs. A market runs without a pause, so its own thread can only wait for answers.
import { spawn, type ChildProcessWithoutNullStreams as Child } from 'node:child_process';
import { workerData } from 'node:worker_threads';
import { LineCutter } from '../lines.js';
import type { RelayData, Report, Request } from './protocol.js';

const { port, reports } = workerData as RelayData;
const children = new Map<number, Child>();
const IS_POSIX = process.platform !== 'win32';

/**
 * Runs a program beside a guard that holds descriptor 3. That closes when this process ends, even by a kill,
 * and the guard then kills the program with all that it has started.
 */
const GUARDED = '(read _ <&3; kill -KILL 0) </dev/null >/dev/null 2>&1 & exec "$@" 3<&-';

/** Python would otherwise order sets anew in each process, and leave a cache in the user's folder. */
const PYTHON = { PYTHONHASHSEED: '0', PYTHONDONTWRITEBYTECODE: '1', PYTHONIOENCODING: 'utf-8' };

/** A program may be this far ahead of the market, in lines. Any more are dropped: one is a fault already. */
const MOST_UNREAD = 1000;

function report(what: Report): void {
  port.postMessage(what);
  Atomics.add(reports, 0, 1);
  Atomics.notify(reports, 0);
}

function kill(child: Child): void {
  try {
    if (IS_POSIX) process.kill(-child.pid!, 'SIGKILL');
    else child.kill('SIGKILL');
  } catch {
    // It has gone.
  }
}

const unasked = new WeakMap<Child, { lines: number }>();

function start(program: number, [command, ...args]: readonly string[]): void {
  const env = { ...process.env, ...PYTHON };
  const child = IS_POSIX
    ? spawn('/bin/sh', ['-c', GUARDED, 'sh', command, ...args], {
        env,
        detached: true,
        stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
      })
    : spawn(command, args, { env, windowsHide: true });
  children.set(program, child);
  const lines = new LineCutter();
  const ahead = { lines: 0 };
  unasked.set(child, ahead);
  child.stdout.on('data', (chunk: Buffer) => {
    for (const line of lines.cut(chunk)) if (ahead.lines++ < MOST_UNREAD) report({ program, line });
  });
  child.stderr.setEncoding('utf8').on('data', (errors: string) => report({ program, errors }));
  // A program that has ended takes no input, and its ending says more.
  child.stdin.on('error', () => undefined);
  child.once('error', ({ message }) =>
    report({ program, ending: { how: `could not be started (${message})`, isClean: false } }),
  );
  // What it has started may hold its output open.
  child.once('exit', () => kill(child));
  child.once('close', (code, signal) => {
    children.delete(program);
    for (const line of lines.rest()) report({ program, line });
    report({
      program,
      ending: { how: signal ? `was killed by ${signal}` : `exited with code ${code}`, isClean: code === 0 },
    });
  });
}

port.on('message', (request: Request) => {
  if ('start' in request) return start(request.program, request.start);
  const child = children.get(request.program);
  if (!child) return;
  if ('write' in request) {
    unasked.get(child)!.lines = 0;
    child.stdin.write(request.write);
  } else if (request.stop === 'input') child.stdin.end();
  else kill(child);
});
