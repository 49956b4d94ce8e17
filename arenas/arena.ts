import type { z } from 'zod';
import type { Host } from './core/host.js';
import type { ResultHeader } from './core/output.js';
import type { ReplayPage } from './report/recording/recording.js';
import type { Summary } from './report/summary.js';

/** What an arena's work gives. The summary is made only if a report is wanted. */
export interface Finished<Result> {
  readonly result: Result;
  readonly summarize: () => Summary;
  /** For a host that `records`: a run's market, or each of an audit's examples. */
  readonly replays?: readonly ReplayPage[];
}

/** One of the things that users do, which any host can run. */
export interface Arena<Options, Result extends ResultHeader<string>> {
  readonly command: Result['command'];
  readonly schema: z.ZodObject & z.ZodType<Options>;
  play(host: Host, options: Options): Promise<Finished<Result>>;
}
