import { z } from 'zod';

/** Always the same, because a browser keeps saved work by its address. */
export const DEFAULT_PORT = 7207;

export const playOptionsSchema = z.object({
  port: z.int().min(0).max(65_535).optional(),
  out: z.string().min(1).optional(),
});
