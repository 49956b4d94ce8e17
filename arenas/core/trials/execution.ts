import { z } from 'zod';
import { LIMITS } from '../../../engine/index.js';
import { DEFAULT_TIME_LIMIT } from '../../../engine/internal.js';
import { callback, flag, inGroup, optionTable } from '../option-table.js';

/** How far a command has come. */
export interface Progress {
  /** The stage under way. */
  readonly title: string;
  /** Its finished trials. */
  readonly done: number;
  /** All its trials. */
  readonly total: number;
}

/** What a command's calls of `cached` came to. */
export interface CacheUse {
  /** The answers that were computed, and stored. */
  readonly computed: number;
  /** The answers that other commands had stored. Each counts once, however often it was read. */
  readonly reused: number;
  /** The further calls of `compute` that failed or were cut short. They may have cost money too. */
  readonly unanswered: number;
}

/** Where trials run. None of this changes a result, unless a plugin passes a limit or does not repeat itself. */
export interface ExecutionOptions {
  /** Child processes. The default, 0, runs trials in this process, which plugin objects need. */
  readonly workers?: number;
  /**
   * Seconds that a program, or an agent that waits, may take over one answer. In child processes it also limits
   * the processor time that a plugin from a file may take to load, or to answer one event. The default is 10.
   */
  readonly timeLimit?: number;
  /** Megabytes that a child process may hold while it runs plugins from files. The default is 1024. */
  readonly memoryLimit?: number;
  /** The address of a Redis server, such as `redis://127.0.0.1:6379`. Its queue workers then run the trials. */
  readonly queue?: string;
  /** A folder in which `cached` keeps agents' answers. It is made if need be. */
  readonly cache?: string;
  /** Called once a command with a `cache` has ended, even if it failed. */
  readonly onCacheUse?: (use: CacheUse) => void;
  /** Called as a stage begins, and as its trials finish. */
  readonly onProgress?: (progress: Progress) => void;
}

const MEMORY_LIMIT = 1024;

/** Those that `run` takes too, though it has no trials. */
export const waitingOptions = inGroup(
  'Agents that wait:',
  optionTable<Pick<ExecutionOptions, 'timeLimit' | 'cache' | 'onCacheUse'>>()({
    timeLimit: flag('--time-limit <seconds>', 'for one answer of a program, or of an agent that waits', {
      schema: z.number().positive().max(1e6).optional(),
      shownDefault: DEFAULT_TIME_LIMIT,
    }),
    cache: flag('--cache <dir>', "keep the answers of agents' cached calls here, and reuse them", {
      schema: z.string().min(1).optional(),
      isPath: true,
    }),
    onCacheUse: callback<ExecutionOptions['onCacheUse']>(),
  }),
);

export const executionOptions = inGroup(
  'Where trials run:',
  optionTable<ExecutionOptions>()({
    workers: flag('--workers <n>', 'child processes; 0 runs trials in this one', {
      schema: z.int().min(0).max(1024).default(0),
      shownDefault: 'up to one per core',
    }),
    timeLimit: { ...waitingOptions.timeLimit, help: "for a plugin's file to load, or to give one answer" },
    memoryLimit: flag('--memory-limit <mb>', "for a child process that runs plugins' files", {
      schema: z.int().min(64).max(1e6).optional(),
      shownDefault: MEMORY_LIMIT,
    }),
    queue: flag(
      '--queue <url>',
      'a Redis server whose workers run the trials, such as redis://127.0.0.1:6379',
      { schema: z.string().optional() },
    ),
    cache: waitingOptions.cache,
    onCacheUse: waitingOptions.onCacheUse,
    onProgress: callback<ExecutionOptions['onProgress']>(),
  }),
);

export const trialsSchema = z.int().min(1).max(LIMITS.trials);

/** A cache as one command has opened it, for all of its processes. */
export interface SharedCache {
  readonly folder: string;
  readonly command: string;
}

/** What a plugin from a file may use in a child process. */
export type Limits = Required<Pick<ExecutionOptions, 'timeLimit' | 'memoryLimit'>> & {
  readonly cache?: SharedCache;
};

export const limitsOf = ({
  timeLimit = DEFAULT_TIME_LIMIT,
  memoryLimit = MEMORY_LIMIT,
}: ExecutionOptions): Limits => ({
  timeLimit,
  memoryLimit,
});
