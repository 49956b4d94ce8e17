import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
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
import { fullError, isOutOfMemory, MEMORY_REMEDY } from './memory.js';
import {
  KEY,
  KEY_SECONDS,
  queuedJobSchema,
  QUEUE,
  SILENCE_SECONDS,
  type Reply,
  type Ticket,
} from './protocol.js';
import { connect, loadQueuePackages, serverSeconds } from './redis.js';
import { type QueueWorker, type QueueWorkerOptions, workerOptions } from './worker-options.js';

const JOBS_KEPT = 4;
const WANTED_CHECK_MILLISECONDS = 250;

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
    const cause = isOutOfMemory(error) ? `Redis is full. ${MEMORY_REMEDY}` : (error as Error).message.trim();
    const isRefused = error instanceof InputError;
    notify(`${isRefused ? 'Refused' : 'Cannot run'} a job: ${cause}`);
    return {
      number,
      refusal: `The worker on ${hostname()} ${isRefused ? 'refused' : 'cannot run'} the job: ${cause}`,
    };
  }

  async function send({ command }: Ticket, reply: Reply): Promise<void> {
    const replies = KEY.replies(command);
    await redis.multi().rpush(replies, JSON.stringify(reply)).expire(replies, KEY_SECONDS).exec();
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
    await redis
      .multi()
      .zadd(KEY.workers, now, name)
      .zremrangebyscore(KEY.workers, 0, now - KEY_SECONDS)
      .expire(KEY.workers, KEY_SECONDS)
      .exec();
  }
  await announce().catch((error: Error) => {
    redis.disconnect();
    throw isOutOfMemory(error)
      ? fullError(where)
      : new InputError(`Cannot use Redis at ${where} (${error.message}).`);
  });

  const { bullmq } = await loadQueuePackages();
  const pool = new Pool(concurrency, limitsOf({}), new PluginFiles());
  const closing = new AbortController();
  const runTicket = ticketRunner(redis, pool, notify, closing.signal);
  // Trials run in children, so this process is always free to renew its locks, and they can be short.
  const worker = new bullmq.Worker<Ticket>(QUEUE, ({ data }) => runTicket(data), {
    connection: redis,
    concurrency: concurrency,
    lockDuration: SILENCE_SECONDS * 1000,
    stalledInterval: 1000,
    maxStalledCount: Number.MAX_SAFE_INTEGER,
  });
  worker.on('error', ignore);

  const heartbeat = setInterval(() => void (redis.status === 'ready' && announce().catch(ignore)), 1000);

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
      if (redis.status === 'ready') await redis.zrem(KEY.workers, name);
      await worker.close(true);
      redis.disconnect();
      await pool.close();
    },
  };
}
