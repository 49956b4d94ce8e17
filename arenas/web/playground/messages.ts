// What passes between the page and a worker. Users' code can forge any reply, so the page checks each one.
import { z } from 'zod';
import type { Chart } from '../../report/charts/chart.js';
import type { Bench } from './work/bench.js';
import type { Task } from './work/command.js';

/** `inspect` only loads the file, for its errors and the forms. `read` only reads the trader file. */
export type Request =
  | Task
  | { readonly command: 'inspect'; readonly bench: Bench }
  | { readonly command: 'read'; readonly bench: Bench };

/** The editor's file as JavaScript, with its source map. Or else its first syntax error. */
export type Compiled = { readonly script: string; readonly map: string } | { readonly problem: Problem };

export const KINDS = ['agent', 'mechanism', 'matching-rule', 'price-rule', 'scenario'] as const;

const kind = z.enum(KINDS).optional();
const texts = z.array(z.string());
const figure = z.number().nullable();

const problem = z.object({
  message: z.string(),
  line: z.int().min(1).optional(),
});

const field = z.object({
  name: z.string(),
  description: z.string().optional(),
  fallback: z.string().optional(),
  choices: texts.optional(),
});

/** A chart shows strings only as text, and the page catches the error if a forged one cannot be drawn. */
const chart = z.custom<Chart>((value) => z.object({ title: z.string() }).safeParse(value).success);

const format = z.enum(['amount', 'count', 'share', 'rough-share', 'signed-share', 'percent']).optional();

const section = z.object({
  title: z.string(),
  paragraphs: texts.optional(),
  charts: z.array(chart).optional(),
  table: z
    .object({
      name: z.string(),
      columns: z.array(z.object({ title: z.string(), format })),
      rows: z.array(z.array(z.union([z.string(), figure]))),
      reportOnly: z.boolean().optional(),
    })
    .optional(),
  notes: texts.optional(),
  verbatim: texts.optional(),
  agent: z.object({ source: z.string() }).optional(),
});

/** The replay lists a recording's periods, so forged spans must not be endless. It shows all else as text. */
const MOST_PERIODS = 1e6;
const recording = z.looseObject({
  spans: z
    .array(z.looseObject({ first: z.int(), last: z.int() }))
    .refine(
      (spans) => spans.reduce((sum, { first, last }) => sum + Math.abs(last - first), 0) <= MOST_PERIODS,
    ),
});

const outcome = z.object({
  type: z.literal('outcome'),
  kind,
  summary: z.object({ answer: z.string(), sections: z.array(section) }),
  notices: z.array(z.object({ code: z.string(), message: z.string() })),
  replays: z.array(z.object({ recordings: z.array(recording) })),
  /** As `--json` prints it. */
  json: z.string(),
  /** That of `exploit`, where an audit needed it for its answer. */
  exploitJson: z.string().optional(),
  /** Why the file's agent was disqualified. */
  problem: problem.optional(),
  /** Whether to point to the tour's stop on the gap in Chain's proof. */
  showsGap: z.boolean(),
});

const inspection = z.object({
  type: z.literal('inspection'),
  kind,
  fields: z.array(field),
  mechanismFields: z.array(field),
  problem: problem.optional(),
});

const progress = z.object({ title: z.string(), done: z.number(), total: z.number() });

export const replySchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('alive'), progress: progress.optional(), warning: z.string().optional() }),
  z.object({ type: z.literal('failure'), problem }),
  z.object({ type: z.literal('traders'), buyers: z.int(), sellers: z.int() }),
  outcome,
  inspection,
]);

export type Reply = z.output<typeof replySchema>;
export type Sign = Extract<Reply, { type: 'alive' }>;
export type Problem = z.output<typeof problem>;
export type Field = z.output<typeof field>;
export type Outcome = z.output<typeof outcome>;
export type Inspection = z.output<typeof inspection>;
export type ShownSection = z.output<typeof section>;
