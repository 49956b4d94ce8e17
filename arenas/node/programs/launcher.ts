// A thread that starts programs, and kills one that keeps its owner waiting. The owner blocks as it reads.
import { spawn } from 'node:child_process';
import { closeSync, writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { CELL, type ProgramExit, type Launch } from './protocol.js';

/**
 * Runs a program beside a guard that holds descriptor 3. That closes when this process ends, even by a kill,
 * and the guard then kills the program with all that it has started.
 */
const GUARDED = '(read _ <&3; kill -KILL 0) </dev/null >/dev/null 2>&1 & exec "$@" 3<&-';

/** Python would otherwise order sets differently in each process, and leave a cache in the user's folder. */
const PYTHON = { PYTHONHASHSEED: '0', PYTHONDONTWRITEBYTECODE: '1', PYTHONIOENCODING: 'utf-8' };

const TICK = 50;
const RETRY = 2;
const KEPT_ERRORS = 2000;

/**
 * Writes all of the text, and waits while the reader's pipe is full. This thread counts no ticks meanwhile, so a
 * reader that has paused makes no program overdue.
 */
function passOn(text: string, { errorsTo, stalls }: Launch): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(errorsTo, rest));
    } catch (error) {
      // Any other error means that the reader has gone.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(stalls, 0, Atomics.add(stalls, 0, 1) + 1, RETRY);
    }
  }
}

/** Calls `onOverdue` when a wait passes its limit. It counts ticks, since a suspended process has not been waiting. */
function watch(cells: Int32Array, onOverdue: () => void): NodeJS.Timeout {
  let [wait, ticks] = [0, 0];
  return setInterval(() => {
    const [now, limit] = [Atomics.load(cells, CELL.waits), Atomics.load(cells, CELL.limit)];
    ticks = now === wait && limit > 0 ? ticks + 1 : 0;
    wait = now;
    if (ticks * TICK > limit) onOverdue();
  }, TICK);
}

function launch(request: Launch): void {
  const { command, stdio, cells, port } = request;
  const child = spawn('/bin/sh', ['-c', GUARDED, 'sh', ...command], {
    env: { ...process.env, ...PYTHON },
    detached: true,
    stdio: [...stdio, 'pipe', 'pipe'],
  });
  stdio.forEach((descriptor) => closeSync(descriptor));
  function kill(): void {
    try {
      process.kill(-child.pid!, 'SIGKILL');
    } catch {
      // The program has gone.
    }
  }
  let [errors, wasOverdue] = ['', false];
  const timer = watch(cells, () => {
    wasOverdue = true;
    kill();
  });
  function end(how: string, isClean: boolean): void {
    clearInterval(timer);
    port.postMessage({ how, isClean, wasOverdue, errors } satisfies ProgramExit);
    port.close();
    Atomics.store(cells, CELL.ended, 1);
    Atomics.notify(cells, CELL.ended);
  }
  port.on('message', kill);
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    errors = (errors + text).slice(-KEPT_ERRORS);
    passOn(text, request);
  });
  child.once('error', ({ message }) => end(`could not be started (${message})`, false));
  // What it has started may hold its output open.
  child.once('exit', kill);
  child.once('close', (code, signal) =>
    end(signal ? `was killed by ${signal}` : `exited with code ${code}`, code === 0),
  );
}

parentPort!.on('message', launch);
