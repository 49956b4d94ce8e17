import { z } from 'zod';

/** Fields as they were typed. An empty one is left to its default. */
const fieldsSchema = z.record(z.string(), z.string());

export type Fields = Readonly<z.output<typeof fieldsSchema>>;

export const FILE_NAME = /^\w[\w-]{0,60}\.ts$/;

const benchSchema = z.object({
  file: z.string().regex(FILE_NAME),
  code: z.string(),
  /** For the file's own agent or scenario. A rule's are among the mechanism's. */
  params: fieldsSchema,
  /** A built-in name, or the file's path. */
  mechanism: z.string(),
  mechanismParams: fieldsSchema,
  opponents: z.array(z.string()).max(50),
  /** The market's options and the actions', by their names in the library. */
  settings: fieldsSchema,
  traders: z.object({ name: z.string().regex(/^[^/\\]+$/), base64: z.base64() }).optional(),
});

/** One file and its settings: what is saved, and what a link holds. */
export type Bench = Readonly<z.output<typeof benchSchema>>;

export type TraderFile = NonNullable<Bench['traders']>;

const commandSchema = z.enum(['run', 'tournament', 'audit', 'exploit']);

export type Command = z.output<typeof commandSchema>;

/** A bench, with the action that it opens with. */
export const linkSchema = benchSchema.extend({ action: commandSchema.optional() });

export const pathOf = ({ file }: Bench): string => `./${file}`;

/** The same bench under another file name, which the mechanism's settings may refer to. */
export function withFileName(bench: Bench, file: string): Bench {
  const moved = (path: string): string => (path === pathOf(bench) ? `./${file}` : path);
  const { rule } = bench.mechanismParams;
  const mechanismParams = { ...bench.mechanismParams, ...(rule && { rule: moved(rule) }) };
  return { ...bench, file, mechanism: moved(bench.mechanism), mechanismParams };
}

/** Whether the mechanism is the editor's file, or takes its rule from it. */
export const isOwnMechanism = (bench: Bench): boolean =>
  [bench.mechanism, bench.mechanismParams.rule].includes(pathOf(bench));

/** Another file in the same market, without the settings that belong to the bench's own file. */
export const withOtherFile = (bench: Bench, file: string, code: string): Bench => ({
  ...bench,
  ...(isOwnMechanism(bench) && { mechanism: 'greedy', mechanismParams: {} }),
  file,
  code,
  params: {},
});

/** The trader file's name in a command and in a download. A browser would rename a download with other characters. */
export const portableName = ({ name }: TraderFile): string =>
  name.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^[.-]+|\.+$/g, '') || 'traders.csv';
