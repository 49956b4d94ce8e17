import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { receiveChunk } from './failure.js';
import { moduleUrl, BUILD } from '../installation.js';
import type { Chunk, Range } from '../../core/trials/job.js';
import type { Answer, CompiledJob, Request } from './child.js';
import { DEATH_MARK, UNKNOWN, type Death } from './vitals.js';

const OUT_OF_MEMORY = /out of memory|invalid (size|array length|table size)|allocation fail/i;
/** How long a child may take to exit, and how long a process that it started may then hold its pipes open. */
const GRACE_MILLISECONDS = 1000;

/** One child process, which does one request at a time. */
export class ChildHandle {
  /** Whether it can be given another request. */
  usable = true;
  /** Whether what plugins print is dropped. */
  muted = false;
  /** The end of what Node and the watchdog wrote to standard error. */
  stderrTail = '';
  private readonly process: ChildProcess;
  private readonly ended: Promise<void>;
  private busy = false;
  private job: CompiledJob | undefined;
  private settle: (answer?: Answer) => void = () => undefined;

  constructor(readonly heap: number) {
    const child = fork(fileURLToPath(moduleUrl('node/pool/child')), [String(process.pid), BUILD], {
      execArgv: ['--expose-gc', `--max-old-space-size=${heap}`],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    this.process = child;
    child.on('message', (answer: Answer) => this.settle(answer));
    child.stdout?.on('data', (text: Buffer) => this.muted || process.stderr.write(text));
    child.stderr?.on('data', (text: Buffer) => this.keepStderr(text.toString()));
    let timer: NodeJS.Timeout | undefined;
    this.ended = new Promise<void>((resolve) => {
      child.once('close', () => resolve());
      child.once('exit', () => {
        this.usable = false;
        timer = setTimeout(resolve, GRACE_MILLISECONDS);
      });
      child.on('error', ({ message }) => {
        this.keepStderr(message);
        if (child.pid === undefined) resolve();
      });
    }).then(() => {
      this.usable = false;
      clearTimeout(timer);
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      this.settle();
    });
  }

  async run(job: CompiledJob, range: Range): Promise<Chunk | Death> {
    const request: Request = { range, job: job === this.job ? undefined : job };
    this.job = job;
    this.busy = true;
    const answer = await new Promise<Answer | undefined>((resolve) => {
      this.settle = resolve;
      if (this.process.connected) this.process.send(request, (error) => void (error && this.end()));
      else void this.end();
    });
    this.busy = false;
    if (!answer) return this.death();
    if (answer.hasLeftovers) await this.end();
    return receiveChunk(answer.chunk);
  }

  end(): Promise<void> {
    this.usable = false;
    this.process.kill('SIGKILL');
    return this.ended;
  }

  /** Lets an idle child exit by itself, so that a profiler in it can write its findings. */
  async dismiss(): Promise<void> {
    if (this.busy || !this.usable || !this.process.connected) return this.end();
    this.usable = false;
    this.process.send('exit', () => undefined);
    const timer = setTimeout(() => void this.end(), GRACE_MILLISECONDS);
    await this.ended;
    clearTimeout(timer);
  }

  private keepStderr(text: string): void {
    this.stderrTail = (this.stderrTail + text).slice(-64_000);
  }

  private death(): Death {
    const [words, noted] = this.stderrTail.split(DEATH_MARK);
    this.stderrTail = words;
    if (noted) return JSON.parse(noted.split('\n')[0]) as Death;
    return { cause: OUT_OF_MEMORY.test(words) ? 'memory' : 'crash', holder: UNKNOWN, frames: [] };
  }
}
