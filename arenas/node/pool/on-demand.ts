import { setImmediate, setTimeout } from 'node:timers/promises';
import type { MarketConfig } from '../../core/markets/source.js';
import { isFromFile, type PluginHandle } from '../../core/plugins/handle.js';
import type { PluginSource } from '../../core/plugins/source.js';
import type { Chunk, Executor, Job, Range } from '../../core/trials/job.js';
import { perform } from '../../core/trials/perform.js';
import type { TrialKind } from '../../core/trials/trial.js';
import { limitGarbage } from './pretenuring.js';

/** A child spends about a second on starting and on compiling the engine, so only this much work repays every core. */
const EVERY_CORE_MILLISECONDS = 3000;
/** The first trials are slow, and say little about the rest. */
const WARM_MILLISECONDS = 1000;
/** How long one child has a job with files to itself. */
const HEAD_START_MILLISECONDS = 400;
/** After this much work one more child costs little, and this process is better left free to answer the others. */
const SHARED_MILLISECONDS = 20_000;
/** With more traders, one trial here could keep the other cores waiting for seconds. */
const MOST_TRADERS = 10_000;

/**
 * The command line's default: it uses a pool's children only as the work proves long enough to pay for them.
 * While every plugin is built in, this process is one of the workers.
 */
export class OnDemand implements Executor {
  private worksHere = true;
  private isBusy = false;
  /** The milliseconds that trials have taken so far, in all processes. */
  private worked = 0;
  /** The most that the whole command has seemed to need, in milliseconds. */
  private forecast = 0;
  /** The trials of the batch under way. */
  private count = 0;
  /** Until this settles, ranges go to the pool one at a time. */
  private headStart?: Promise<void>;
  private latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly pool: Executor,
    private readonly files: PluginSource,
  ) {
    limitGarbage();
  }

  get concurrency(): number {
    const share = this.worksHere ? Math.min(this.forecast / EVERY_CORE_MILLISECONDS, 1) : 1;
    return 1 + Math.floor(share * (this.pool.concurrency - 1));
  }

  /** A child that answers waits for this process to end its trial, so it should answer less often. */
  get chunkMilliseconds(): number {
    return this.pool.chunkMilliseconds * (this.worksHere ? 3 : 1);
  }

  expectMarket(market: MarketConfig): void {
    this.worksHere &&= (market.source === 'generator' ? 2 * market.size : market.traders) <= MOST_TRADERS;
  }

  expectTrials(count: number): void {
    this.count = count;
  }

  describe(plugin: PluginHandle): Promise<PluginHandle> {
    this.worksHere &&= !isFromFile(plugin);
    return this.pool.describe(plugin);
  }

  async run(job: Job, range: Range, signal: AbortSignal, kind: TrialKind<unknown, unknown>): Promise<Chunk> {
    this.worksHere &&= this.worked < SHARED_MILLISECONDS && !job.plugins.some(isFromFile);
    const inChild = (): Promise<Chunk> => this.pool.run(job, range, signal, kind);
    if (!this.worksHere) return this.inTurn(inChild);
    const chunk = await (this.isBusy ? inChild() : this.runHere(job, range, kind));
    this.worked += chunk.milliseconds;
    const left = (chunk.milliseconds * (this.count - range.to)) / (range.to - range.from);
    this.forecast = Math.max(this.forecast, this.worked + (this.worked < WARM_MILLISECONDS ? 0 : left));
    return chunk;
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async runHere(job: Job, range: Range, kind: TrialKind<unknown, unknown>): Promise<Chunk> {
    this.isBusy = true;
    // The children get their ranges first, and are answered between trials.
    await setImmediate();
    const before = process.cpuUsage();
    const chunk = await perform(kind, job, range, this.files, setImmediate);
    const { user, system } = process.cpuUsage(before);
    this.isBusy = false;
    // On a busy machine the clock runs ahead of the work, and more processes would not help.
    return { ...chunk, milliseconds: Math.min(chunk.milliseconds, (user + system) / 1000) };
  }

  private inTurn(run: () => Promise<Chunk>): Promise<Chunk> {
    this.headStart ??= setTimeout(Math.max(HEAD_START_MILLISECONDS - this.worked, 0), undefined, {
      ref: false,
    });
    const chunk = Promise.race([this.latest, this.headStart]).then(run);
    this.latest = chunk.catch(() => undefined);
    return chunk;
  }
}
