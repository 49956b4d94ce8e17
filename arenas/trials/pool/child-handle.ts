import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Tinypool } from 'tinypool';
import { receiveChunk, type SentChunk } from '../failure.js';
import { moduleUrl } from '../installation.js';
import type { Chunk, Range } from '../job.js';
import { parseJson } from '../journal-header.js';
import type { Assignment, Task } from './child.js';
import { UNKNOWN, type Death } from './vitals.js';

const OUT_OF_MEMORY = /out of memory|invalid (size|array length|table size)|allocation fail/i;

/** One child process. Each has a Tinypool to itself, so that we know which assignment it already holds. */
export class ChildHandle {
  alive = true;
  /** Whether what plugins print is dropped. */
  muted = false;
  private readonly note = join(tmpdir(), `chainmarket-${randomUUID()}.json`);
  private readonly pool: Tinypool;
  private process: ChildProcess | undefined;
  private assignment: Assignment | undefined;
  private ended: Promise<void> = Promise.resolve();
  private onEnd = (): void => undefined;
  /** The end of what Node itself wrote to standard error. */
  lastWords = '';

  constructor(readonly heap: number) {
    this.pool = new Tinypool({
      filename: moduleUrl('trials/pool/child').href,
      runtime: 'child_process',
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: 2 ** 31 - 1,
      env: process.env as Record<string, string>,
      argv: [String(process.pid), this.note],
      execArgv: ['--expose-gc', `--max-old-space-size=${heap}`],
    });
    // A death shows as the end of the process.
    this.pool.on('error', () => undefined);
  }

  async run(assignment: Assignment, range: Range): Promise<Chunk | Death> {
    const task: Task = { range, assignment: assignment === this.assignment ? undefined : assignment };
    this.assignment = assignment;
    const answer = await new Promise<SentChunk | undefined>((resolve) => {
      this.onEnd = () => resolve(undefined);
      (this.pool.run(task) as Promise<SentChunk>).then(resolve, (error: unknown) => {
        if (this.process?.connected) this.lastWords += String((error as Error).message);
        this.process?.kill('SIGKILL');
      });
      if (!this.process) this.adopt();
    });
    return answer ? receiveChunk(answer) : this.death();
  }

  async end(): Promise<void> {
    this.alive = false;
    this.process?.kill('SIGKILL');
    await this.ended;
    rmSync(this.note, { force: true });
  }

  private adopt(): void {
    const child = (this.pool.threads[0] as unknown as { process: ChildProcess }).process;
    this.process = child;
    // Tinypool passes a child's output on to ours, where a result may be going.
    child.stdout
      ?.unpipe()
      .on('data', (text: Buffer) => this.muted || process.stderr.write(text))
      .resume();
    child.stderr
      ?.unpipe()
      .on('data', (text: Buffer) => (this.lastWords = (this.lastWords + text.toString()).slice(-16_000)))
      .resume();
    this.ended = new Promise<void>((resolve) => {
      child.once('close', () => resolve());
      child.once('exit', () => {
        this.alive = false;
        // A process that a plugin started may hold the pipes open.
        void sleep(500, undefined, { ref: false }).then(resolve);
      });
    }).then(() => {
      this.alive = false;
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      // Tinypool raises these for each child, and never lowers them.
      for (const ours of [process.stdout, process.stderr]) ours.setMaxListeners(ours.getMaxListeners() - 1);
      this.onEnd();
    });
  }

  private death(): Death {
    const noted = existsSync(this.note) ? parseJson(readFileSync(this.note, 'utf8')) : undefined;
    rmSync(this.note, { force: true });
    const cause = OUT_OF_MEMORY.test(this.lastWords) ? 'memory' : 'crash';
    return (noted as Death | undefined) ?? { cause, holder: UNKNOWN, frames: [] };
  }
}
