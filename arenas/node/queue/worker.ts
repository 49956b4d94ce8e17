import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError } from '../../../engine/index.js';
import { validate } from '../../../engine/internal.js';
import { schemaOf } from '../../core/option-table.js';
import { fileOf } from '../../core/plugins/load.js';
import { isShared } from '../files/answer-cache.js';
import { PluginFiles } from '../loader/plugin-files.js';
import { limitsOf } from '../../core/trials/execution.js';
import { sendChunk } from '../pool/failure.js';
import { VERSION, BUILD, releaseName } from '../installation.js';
import type { CompiledJob } from '../pool/child.js';
import { compileJob, Pool } from '../pool/pool.js';
import { publicAddress } from './address.js';
import {
  KEY,
  KEY_SECONDS,
  queuedJobSchema,
  QUEUE,
  SILENCE_SECONDS,
  type Reply,
  type Ticket,
} from './protocol.js';
import { connect, execute, loadQueuePackages, serverSeconds, unusable } from './redis.js';
import { evictedKeys, refusalBy } from './refusals.js';
import { type QueueWorker, type QueueWorkerOptions, workerOptions } from './worker-options.js';

const JOBS_KEPT = 4;
const WANTED_CHECK_MILLISECONDS = 250;
/** How long a worker takes no tickets after Redis has refused a command. */
const REST_MILLISECONDS = 1000;
/** A refusal is told again only after Redis has refused nothing for this long. */
const RETELL_MILLISECONDS = 60_000;
/** How long a worker that stops waits for Redis to take it off the list. */
const SIGN_OFF_MILLISECONDS = 1000;

/** Reads a job and compiles our own copies of its files, which must be the same as the command's. */
async function accept(redis: Redis, ticket: Ticket): Promise<CompiledJob> {
  const [own, theirs] = [{ version: VERSION, build: BUILD }, ticket].map(releaseName);
  if (own !== theirs) {
    throw new InputError(
      `it has chainmarket ${own}, and the command has ${theirs}. Install the same code, and restart it.`,
    );
  }
  const { jobId } = ticket;
  const { job, limits } = queuedJobSchema.parse(JSON.parse((await redis.get(KEY.job(jobId))) ?? 'null'));
  if (limits.cache && !isShared(limits.cache)) {
    throw new InputError(
      `it does not see the command's cache at ${limits.cache.folder}. Share that folder with it, at the same path: a copy will not do.`,
    );
  }
  const compiled = await compileJob(job, limits, new PluginFiles());
  for (const { choice, digest } of job.plugins) {
    const file = fileOf(choice);
    if (file === null || compiled.bundles[file].digest === digest) continue;
    throw new InputError(
      `its copy of ${file}, or of a file that it imports, differs. Give it the same code.`,
    );
  }
  return compiled;
}

/** Runs tickets in a pool, and sends back their replies. Once `closing` is aborted, they are left to others. */
function ticketRunner(
  redis: Redis,
  where: string,
  pool: Pool,
  notify: (text: string) => void,
  closing: AbortSignal,
): (ticket: Ticket) => Promise<void> {
  const worker = { id: randomUUID(), host: hostname() };
  const accepted = new Map<string, Promise<CompiledJob>>();

  async function play(ticket: Ticket, signal: AbortSignal): Promise<Reply> {
    const { jobId, number, from, to } = ticket;
    const compiled = accepted.get(jobId) ?? accept(redis, ticket);
    accepted.set(jobId, compiled);
    if (accepted.size > JOBS_KEPT) accepted.delete([...accepted.keys()][0]);
    const chunk = sendChunk(await pool.runCompiled(await compiled, { from, to }, signal));
    // The command has loaded the same files itself, so these failures are this machine's.
    if (chunk.failure?.kind === 'ours' || chunk.failure?.kind === 'file')
      throw new Error(chunk.failure.message);
    if (chunk.failure?.kind !== 'input') return { number, worker, chunk };
    const message = `The worker on ${hostname()} reports: ${chunk.failure.message}`;
    return { number, worker, chunk: { ...chunk, failure: { kind: 'input', message } } };
  }

  function refusal({ jobId, number }: Ticket, error: unknown): Reply {
    accepted.delete(jobId);
    const byRedis = refusalBy(where, error);
    const cause = (byRedis ?? (error as Error)).message.trim();
    const isRefused = error instanceof InputError;
    // If Redis refuses this reply too, the ticket fails, and that is told once.
    if (!byRedis) notify(`${isRefused ? 'Refused' : 'Cannot run'} a job: ${cause}`);
    return {
      number,
      refusal: `The worker on ${hostname()} ${isRefused ? 'refused' : 'cannot run'} the job: ${cause}`,
    };
  }

  async function send({ command }: Ticket, reply: Reply): Promise<void> {
    const replies = KEY.replies(command);
    await execute(redis.multi().rpush(replies, JSON.stringify(reply)).expire(replies, KEY_SECONDS));
  }

  return async (ticket) => {
    const isWanted = async (): Promise<boolean> => (await redis.exists(KEY.job(ticket.jobId))) > 0;
    if (!(await isWanted())) return;
    const stop = new AbortController();
    const check = setInterval(
      () => void isWanted().then((wanted) => wanted || stop.abort(), ignore),
      WANTED_CHECK_MILLISECONDS,
    );
    try {
      await send(ticket, await play(ticket, stop.signal));
    } catch (error) {
      if (closing.aborted) throw error;
      if (await isWanted()) await send(ticket, refusal(ticket, error));
    } finally {
      clearInterval(check);
    }
  };
}

const ignore = (): void => undefined;

/**
 * Tells of a refusal by Redis once, and makes the worker rest after each. BullMQ would ask again at once, without end.
 * The worker stays, since the cause may pass: a full server is emptied, or a replica is promoted.
 */
class RefusalWatch {
  private latest = -Infinity;
  private rest: NodeJS.Timeout | undefined;

  constructor(
    private readonly worker: Worker<Ticket>,
    private readonly where: string,
    private readonly notify: (text: string) => void,
  ) {
    worker.on('error', this.note).on('failed', (_ticket, error) => this.note(error));
  }

  /** Whether Redis has refused a command lately, so that no command should count on this worker. */
  get isRefused(): boolean {
    return performance.now() - this.latest < (SILENCE_SECONDS * 1000) / 2;
  }

  readonly note = (error: unknown): void => {
    const refusal = refusalBy(this.where, error);
    if (!refusal || this.worker.closing) return;
    if (performance.now() - this.latest > RETELL_MILLISECONDS)
      this.notify(`${refusal.message} Trying again until that is mended.`);
    this.latest = performance.now();
    void this.worker.pause(true);
    clearTimeout(this.rest);
    this.rest = setTimeout(
      () => void (this.worker.closing ?? this.worker.resume()),
      REST_MILLISECONDS,
    ).unref();
  };
}

export async function serveQueue(given: QueueWorkerOptions): Promise<QueueWorker> {
  const {
    queue: address,
    workers: concurrency,
    onNotice: notify = ignore,
  } = validate(schemaOf(workerOptions), given);
  const redis = await connect(address, { maxRetriesPerRequest: null });
  const where = publicAddress(address);
  const name = `${concurrency}:${randomUUID()}`;
  async function announce(): Promise<void> {
    const now = await serverSeconds(redis);
    await execute(
      redis
        .multi()
        .zadd(KEY.workers, now, name)
        .zremrangebyscore(KEY.workers, 0, now - KEY_SECONDS)
        .expire(KEY.workers, KEY_SECONDS),
    );
  }

  const { bullmq } = await loadQueuePackages();
  const pool = new Pool(concurrency, limitsOf({}), new PluginFiles());
  const closing = new AbortController();
  const runTicket = ticketRunner(redis, where, pool, notify, closing.signal);
  // Trials run in children, so this process is always free to renew its locks, and they can be short.
  const worker = new bullmq.Worker<Ticket>(QUEUE, ({ data }) => runTicket(data), {
    connection: redis,
    concurrency,
    autorun: false,
    skipVersionCheck: (await evictedKeys(redis)) === undefined,
    lockDuration: SILENCE_SECONDS * 1000,
    stalledInterval: 1000,
    maxStalledCount: Number.MAX_SAFE_INTEGER,
  });
  try {
    await worker.on('error', ignore).waitUntilReady();
    await announce();
  } catch (error) {
    await worker.close(true);
    redis.disconnect();
    throw unusable(where, error);
  }
  const refusals = new RefusalWatch(worker, where, notify);
  worker.run().catch(refusals.note);
  const heartbeat = setInterval(() => {
    if (redis.status === 'ready' && !refusals.isRefused) announce().catch(refusals.note);
  }, 1000);

  const onLoss = (): void => {
    notify(`Lost Redis at ${where}. Trying again until it is back.`);
    redis.once('ready', onReady);
  };
  const onReady = (): void => {
    notify(`Waiting for trials from ${where}, ${concurrency} at a time.`);
    redis.once('reconnecting', onLoss);
  };
  onReady();

  return {
    async close() {
      closing.abort();
      clearInterval(heartbeat);
      await worker.close(true);
      // A connection may be lost and still seem ready, and its commands then wait until Redis is back.
      if (redis.status === 'ready')
        await Promise.race([redis.zrem(KEY.workers, name).catch(ignore), sleep(SIGN_OFF_MILLISECONDS)]);
      redis.disconnect();
      await pool.close();
    },
  };
}
