import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError } from '../../../engine/index.js';
import type { Limits } from '../../core/trials/execution.js';
import type { TrialKind } from '../../core/trials/trial.js';
import { receiveChunk } from '../pool/failure.js';
import { VERSION, BUILD } from '../installation.js';
import type { Chunk, Executor, Job, Range } from '../../core/trials/job.js';
import { publicAddress } from './address.js';
import { beforeInterruption } from '../interruption.js';
import { KEY, KEY_SECONDS, QUEUE, SILENCE_SECONDS, type Reply, type Ticket } from './protocol.js';
import { connect, loadQueuePackages, serverSeconds } from './redis.js';
import { checkRoom, evictedKeys, evictionError, refusalBy } from './refusals.js';
import { SpotCheck, type Delivery } from './spot-check.js';
import type { PluginHandle } from '../../core/plugins/handle.js';

const WAIT_FOR_WORKER_SECONDS = 15;
/** Evicted keys may be another program's. They are assumed to be ours when replies stop for this long. */
const WAIT_AFTER_EVICTION_SECONDS = 5;
/** A ticket fails only when its worker loses Redis, and another attempt is then safe. */
const TICKET_OPTIONS = { removeOnComplete: true, removeOnFail: true, attempts: 1000, backoff: 500 };

/** Hands trials to the workers of a queue. Plugins are first loaded by `local`, as without a queue. */
class QueueExecutor implements Executor {
  concurrency = 2;
  readonly chunkMilliseconds = 400;
  private readonly command = randomUUID();
  private readonly jobs = new Map<Job, { id: string; placed: Promise<unknown> }>();
  private readonly awaited = new Map<
    number,
    { jobId: string; settle: (outcome: Omit<Delivery, 'from'> | Error) => void }
  >();
  private readonly closing = new AbortController();
  private readonly unanswered = new Set<number>();
  private readonly ignoreInterruption = beforeInterruption(() => this.withdraw());
  private readonly spotCheck = new SpotCheck();
  private tickets = 0;
  private silentSeconds = 0;
  private breakdown: Error | undefined;

  constructor(
    private readonly address: string,
    private readonly limits: Limits,
    private readonly local: Executor,
    private readonly queue: Queue<Ticket>,
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly evictedAtStart: number,
  ) {
    for (const loop of [this.listen(), this.keepWatch()]) loop.catch((error) => this.breakDown(error));
  }

  describe(handle: PluginHandle): Promise<PluginHandle> {
    return this.local.describe(handle);
  }

  async run(job: Job, range: Range, signal: AbortSignal, kind: TrialKind<unknown, unknown>): Promise<Chunk> {
    const delivery = { ...(await this.submit(job, range, signal)), from: range.from };
    return this.spotCheck.confirm(job, delivery, (from) =>
      this.local.run(job, { from, to: from + 1 }, this.closing.signal, kind),
    );
  }

  private submit(job: Job, range: Range, signal: AbortSignal): Promise<Omit<Delivery, 'from'>> {
    if (this.breakdown) return Promise.reject(this.breakdown);
    // The process is about to end by a signal.
    if (this.closing.signal.aborted) return new Promise(() => undefined);
    const number = this.tickets++;
    this.unanswered.add(number);
    const { id: jobId, placed } = this.storedJob(job);
    return new Promise((resolve, reject) => {
      const settle = (outcome: Omit<Delivery, 'from'> | Error): void => {
        this.awaited.delete(number);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      this.awaited.set(number, { jobId, settle });
      signal.addEventListener('abort', () => settle(new Error('The trials are no longer wanted.')));
      const ticket = { version: VERSION, build: BUILD, command: this.command, jobId, number, ...range };
      placed
        .then(() => this.queue.add('trials', ticket, { ...TICKET_OPTIONS, jobId: this.ticketId(number) }))
        .catch((error) => this.breakDown(error));
    });
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.withdraw().then(() => this.queue.close()), this.local.close()]);
    this.ignoreInterruption();
    this.redis.disconnect();
  }

  /** Takes back what waits on the queue. Workers stop the trials of a job that is gone. */
  private async withdraw(): Promise<void> {
    this.closing.abort();
    this.listener.disconnect();
    const keys = [KEY.replies(this.command), ...[...this.jobs.values()].map(({ id }) => KEY.job(id))];
    // What cannot be deleted expires, or is dropped by the worker that takes it.
    await Promise.allSettled([
      this.redis.del(keys),
      ...[...this.unanswered].map((number) => this.queue.remove(this.ticketId(number))),
    ]);
  }

  private ticketId(number: number): string {
    return `${this.command}-${number}`;
  }

  private storedJob(job: Job): { id: string; placed: Promise<unknown> } {
    const known = this.jobs.get(job);
    if (known) return known;
    this.withdrawIdleJobs();
    const id = randomUUID();
    const placed = this.redis.set(
      KEY.job(id),
      JSON.stringify({ job, limits: this.limits }),
      'EX',
      KEY_SECONDS,
    );
    this.jobs.set(job, { id, placed });
    return { id, placed };
  }

  /** Workers drop the tickets of a job that is gone, such as those left over from a batch that failed. */
  private withdrawIdleJobs(): void {
    for (const [job, { id }] of this.jobs) {
      if (this.isWanted(id)) continue;
      this.jobs.delete(job);
      this.redis.del(KEY.job(id)).catch((error) => this.breakDown(error));
    }
  }

  private async listen(): Promise<void> {
    while (!this.closing.signal.aborted) {
      const popped = await this.listener.blpop(KEY.replies(this.command), 5);
      if (!popped) continue;
      const reply = JSON.parse(popped[1]) as Reply;
      this.silentSeconds = 0;
      this.unanswered.delete(reply.number);
      // A ticket that was run twice is no longer awaited the second time.
      this.awaited
        .get(reply.number)
        ?.settle(
          'chunk' in reply ? { ...reply, chunk: receiveChunk(reply.chunk) } : new InputError(reply.refusal),
        );
    }
  }

  /** Keeps the jobs alive, counts the workers, and watches the server's memory. */
  private async keepWatch(): Promise<void> {
    for (let unattended = 0; unattended < WAIT_FOR_WORKER_SECONDS;) {
      const since = (await serverSeconds(this.redis)) - SILENCE_SECONDS;
      const workers = await this.redis.zrangebyscore(KEY.workers, since, '+inf');
      await checkRoom(this.redis);
      this.silentSeconds = this.awaited.size > 0 ? this.silentSeconds + 1 : 0;
      if (this.silentSeconds > WAIT_AFTER_EVICTION_SECONDS) await this.checkEvictions();
      // Twice their slots, so that each has its next ticket ready.
      this.concurrency = Math.max(2, 2 * workers.reduce((sum, worker) => sum + parseInt(worker), 0));
      unattended = workers.length === 0 && this.awaited.size > 0 ? unattended + 1 : 0;
      for (const { id } of this.jobs.values()) {
        if (!(await this.redis.expire(KEY.job(id), KEY_SECONDS)) && this.isWanted(id)) {
          await this.checkEvictions();
          throw new Error('its keys are gone');
        }
      }
      await sleep(1000, undefined, { signal: this.closing.signal });
    }
    throw new InputError(
      `No worker has joined the queue in ${WAIT_FOR_WORKER_SECONDS} seconds. If one is running, see what it says. ` +
        `If not, start one in a copy of this project: chainmarket worker --queue ${this.address}`,
    );
  }

  private async checkEvictions(): Promise<void> {
    if (((await evictedKeys(this.redis)) ?? 0) > this.evictedAtStart) throw evictionError(this.address);
  }

  private isWanted(id: string): boolean {
    return [...this.awaited.values()].some(({ jobId }) => jobId === id);
  }

  private breakDown(error: unknown): void {
    if (this.closing.signal.aborted) return;
    this.breakdown ??= refusalBy(this.address, error);
    this.breakdown ??=
      error instanceof InputError
        ? error
        : new InputError(
            `Lost Redis at ${this.address} (${(error as Error).message.replace(/\.$/, '')}). ` +
              'Run the command again; with --out, it resumes where it stopped.',
          );
    for (const { settle } of this.awaited.values()) settle(this.breakdown);
  }
}

export async function openQueue(address: string, limits: Limits, local: Executor): Promise<Executor> {
  // A server that comes back may have forgotten the tickets, so a lost connection is not made again.
  const options = { retryStrategy: () => null, commandTimeout: 60_000 };
  const redis = await connect(address, options);
  const listener = await connect(address, options).catch((error: unknown) => {
    redis.disconnect();
    throw error;
  });
  const evicted = await evictedKeys(redis);
  const { bullmq } = await loadQueuePackages();
  const queue = new bullmq.Queue<Ticket>(QUEUE, {
    connection: redis,
    skipVersionCheck: evicted === undefined,
  });
  // The same errors reject the commands under way.
  queue.on('error', () => undefined);
  return new QueueExecutor(publicAddress(address), limits, local, queue, redis, listener, evicted ?? 0);
}
