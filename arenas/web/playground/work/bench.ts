import { z } from 'zod';

/** Fields as they were typed. An empty one is left to its default. */
const fieldsSchema = z.record(z.string(), z.string());

export type Fields = Readonly<z.output<typeof fieldsSchema>>;

export const benchSchema = z.object({
  file: z.string().regex(/^\w[\w-]{0,60}\.ts$/),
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

export const pathOf = ({ file }: Bench): string => `./${file}`;
