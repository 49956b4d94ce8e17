import { z } from 'zod';
import type { Release } from '../installation.js';
import type { SentChunk } from '../pool/failure.js';
import type { PluginConfig, PluginTraits } from '../../core/plugins/choice.js';
import { isRecord } from '../../core/trials/same-result.js';

export const QUEUE = 'chainmarket-trials';

/** Redis keys beside BullMQ's own. Those of a command expire unless it keeps renewing them. */
export const KEY = {
  /** A sorted set of `PROCESSES:ID`, scored by the second at which each worker was last heard from. */
  workers: 'chainmarket:workers',
  /** A job, sent once however many tickets there are for it. */
  job: (id: string): string => `chainmarket:job:${id}`,
  /** A list of Replies. */
  replies: (command: string): string => `chainmarket:replies:${command}`,
};

export const KEY_SECONDS = 60;
/** A worker that has been silent for this long is presumed dead. */
export const SILENCE_SECONDS = 6;

/** A job as it travels. It names plugins and holds their digests, never their code. */
export const queuedJobSchema = z.object({
  job: z.object({
    kind: z.string().regex(/^[\w-]+(\/[\w-]+)*$/),
    setup: z.unknown(),
    plugins: z.array(
      z.object({
        role: z.enum(['agent', 'mechanism', 'scenario']),
        choice: z.string(),
        config: z.custom<PluginConfig>(isRecord),
        paramsSchema: z.record(z.string(), z.unknown()),
        traits: z.custom<PluginTraits>(isRecord),
        digest: z.string(),
        loaded: z.array(z.string()).optional(),
      }),
    ),
  }),
  limits: z.object({
    timeLimit: z.number().positive(),
    memoryLimit: z.int().positive(),
    cache: z.object({ folder: z.string(), command: z.uuid() }).optional(),
  }),
});

/** What waits on BullMQ's queue: a range of one job's trials. */
export interface Ticket extends Release {
  readonly command: string;
  readonly jobId: string;
  readonly number: number;
  readonly from: number;
  readonly to: number;
}

/** One run of a worker. */
export interface Sender {
  readonly id: string;
  readonly host: string;
}

/** A ticket's trials, or why a worker refused them. */
export type Reply = { readonly number: number } & (
  { readonly chunk: SentChunk; readonly worker: Sender } | { readonly refusal: string }
);
