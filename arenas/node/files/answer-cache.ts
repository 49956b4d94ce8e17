// The folder of `--cache`. It has a file for each answer, which appears whole and is never replaced.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CacheError, stopAfterPlay, type AnswerStore } from '../../../engine/internal.js';
import type { CacheUse, SharedCache } from '../../core/trials/execution.js';
import { parseJson } from '../parse-json.js';
import { reasonOf } from './error-reason.js';

const POLL_MILLISECONDS = 10;

/** Where each process of a command notes its questions, a line for each step, so that even a killed one's are counted. */
const tallyFolder = ({ folder, command }: SharedCache): string => join(folder, `.command-${command}`);

function attempt<Result>(folder: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const advice = 'Give --cache a folder that can be written, and has room.';
    throw new CacheError(`Cannot use the cache ${folder}: ${reasonOf(cause)}. ${advice}`, { cause });
  }
}

/** Gives undefined in place of the error with this code. */
function unless<Result>(code: string, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== code) throw error;
    return undefined;
  }
}

/** Starts one command's use of a cache. */
export function openCache(folder: string): SharedCache {
  const cache = { folder, command: randomUUID() };
  attempt(folder, () => fs.mkdirSync(tallyFolder(cache), { recursive: true }));
  return cache;
}

/** Whether this machine sees the very folder that the command has opened, and not a copy of it. */
export const isShared = (cache: SharedCache): boolean => fs.existsSync(tallyFolder(cache));

export function closeCache(cache: SharedCache): CacheUse {
  const folder = tallyFolder(cache);
  const names = unless('ENOENT', () => fs.readdirSync(folder)) ?? [];
  const lines = names.flatMap((name) => fs.readFileSync(join(folder, name), 'latin1').split('\n'));
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  const [asked, computed, read] = (['asked', 'computed', 'read'] as const).map((step) =>
    lines.filter((line) => line.startsWith(step)).map((line) => line.slice(step.length)),
  );
  const own = new Set(computed);
  const reused = new Set(read.filter((question) => !own.has(question))).size;
  return { computed: computed.length, reused, unanswered: asked.length - computed.length };
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // Linux lists a process that has ended until its parent collects it.
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * One process's access to a cache. A lock file keeps others from paying for a question that is being asked. Should
 * two compute it all the same, both get the answer that was stored first.
 */
export class AnswerCache implements AnswerStore {
  private readonly folder: string;
  private readonly tally: string;
  private readonly alreadyRead = new Set<string>();
  private readonly holder = `${process.pid} ${hostname()}`;

  /** @param timeLimit - The seconds after which a lock counts as abandoned, since no answer may take longer. */
  constructor(
    private readonly cache: SharedCache,
    private readonly timeLimit: number,
  ) {
    this.folder = resolve(cache.folder);
    this.tally = resolve(tallyFolder(cache), randomUUID());
  }

  async answer(
    agent: string,
    key: string,
    compute: () => Promise<string>,
    onQueued: () => void,
  ): Promise<string> {
    // Only a hash of the key is kept, as it may hold a secret.
    const hash = createHash('sha256').update(`${agent}\n${key}`).digest('hex');
    const path = join(this.folder, agent.replace(/[^\w-]/g, '_').slice(0, 64), `${hash}.json`);
    const disk = <Result>(action: () => Result): Result => attempt(this.cache.folder, action);
    const reuse = (): string | undefined => {
      const answer = disk(() => this.read(path));
      if (answer === undefined || this.alreadyRead.has(hash)) return answer;
      this.alreadyRead.add(hash);
      this.note('read', hash);
      return answer;
    };
    const stored = reuse();
    if (stored !== undefined) return stored;

    const lock = `${path}.lock`;
    let [isWanted, isLocked] = [true, false];
    function unlock(): void {
      try {
        if (isLocked) fs.unlinkSync(lock);
      } catch {
        // Another process has found it abandoned, or will.
      }
      isWanted = isLocked = false;
    }
    // The end of a play stops the agent's timers, so a computation under way may never finish.
    stopAfterPlay(unlock);
    try {
      while (isWanted) {
        isLocked = disk(() => this.take(lock, onQueued));
        const theirs = reuse();
        if (theirs !== undefined) return theirs;
        if (isLocked) {
          this.note('asked', hash);
          const own = await compute();
          this.note('computed', hash);
          return disk(() => this.write(path, own));
        }
        await sleep(POLL_MILLISECONDS);
      }
    } finally {
      unlock();
    }
    // The play is over, and nobody waits for this answer.
    return new Promise(() => undefined);
  }

  private read(path: string): string | undefined {
    const text = unless('ENOENT', () => fs.readFileSync(path, 'utf8'));
    if (text === undefined || parseJson(text) !== undefined) return text;
    // A power cut can leave a file empty.
    fs.rmSync(path, { force: true });
    return undefined;
  }

  /** Stores an answer unless there is one, and gives the one that is stored. */
  private write(path: string, answer: string): string {
    const draft = `${path}.${randomUUID()}.tmp`;
    try {
      fs.writeFileSync(draft, `${answer}\n`);
      try {
        fs.linkSync(draft, path);
      } catch {
        // Either another was first, or this file system has no links.
        if (!fs.existsSync(path)) fs.renameSync(draft, path);
      }
    } finally {
      fs.rmSync(draft, { force: true });
    }
    return this.read(path) ?? answer;
  }

  /** Tries for a lock, and clears one that has been abandoned. */
  private take(lock: string, onQueued: () => void): boolean {
    fs.mkdirSync(dirname(lock), { recursive: true });
    if (unless('EEXIST', () => (fs.writeFileSync(lock, this.holder, { flag: 'wx' }), true))) return true;
    unless('ENOENT', () => {
      const holder = fs.readFileSync(lock, 'utf8');
      const isDead = holder.endsWith(` ${hostname()}`) && !isRunning(parseInt(holder));
      const seconds = Math.abs(Date.now() - fs.statSync(lock).mtimeMs) / 1000;
      if (isDead || seconds > this.timeLimit) fs.unlinkSync(lock);
      if (holder !== this.holder) onQueued();
    });
    return false;
  }

  private note(step: 'asked' | 'computed' | 'read', hash: string): void {
    try {
      fs.appendFileSync(this.tally, `${step} ${hash.slice(0, 16)}\n`);
    } catch {
      // The command has ended, and the answer is still worth storing.
    }
  }
}
