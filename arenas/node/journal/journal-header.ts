import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isRecord } from '../../core/trials/same-result.js';
import { parseJson } from '../parse-json.js';

const headerSchema = z.object({
  journal: z.literal('chainmarket'),
  format: z.literal(1),
  version: z.string(),
  build: z.string().optional(),
  config: z.unknown(),
  /** Options that decide results, and that `config` does not show. Journals before 0.3.0 lack this. */
  options: z.record(z.string(), z.unknown()).optional(),
  /** The digest of each plugin file. */
  files: z.record(z.string(), z.string()),
});

/** What a journal's trials were run with. */
export type Origin = Omit<z.infer<typeof headerSchema>, 'journal' | 'format'>;

export const HEADER_START = '{"journal":"chainmarket"';

export const headerLine = (origin: Origin): string =>
  `${JSON.stringify({ journal: 'chainmarket', format: 1, ...origin })}\n`;

/** Says where two unequal values first differ. */
function difference(then: unknown, now: unknown, path: string[] = []): string {
  const name = path.join('.') || 'it';
  if (Array.isArray(then) && Array.isArray(now) && then.length !== now.length) {
    return `${name} had ${then.length} and now has ${now.length}`;
  }
  if (isRecord(then) && isRecord(now)) {
    const key = Object.keys({ ...then, ...now }).find((at) => !isDeepStrictEqual(then[at], now[at]));
    if (key !== undefined) return difference(then[key], now[key], [...path, key]);
  }
  const shown = (value: unknown): string => JSON.stringify(value)?.slice(0, 80) ?? 'not set';
  return `${name} was ${shown(then)} and is now ${shown(now)}`;
}

/**
 * A configuration without what a later release may have added to it: a setting that is off, or a plugin's parameter.
 * Such a parameter has its default, since one that was given shows in the label.
 */
function asKnownTo(then: unknown, now: unknown, isParams = false): unknown {
  if (!isRecord(then) || !isRecord(now)) return now;
  if (Array.isArray(now)) return now.map((item, at) => asKnownTo(then[at], item));
  return Object.fromEntries(
    Object.entries(now)
      .filter(([key, value]) => key in then || !(isParams || value === null || value === false))
      .map(([key, value]) => [key, asKnownTo(then[key], value, isParams || key === 'params')]),
  );
}

export const readHeader = (line: string): Origin | undefined => headerSchema.safeParse(parseJson(line)).data;

/** Why a journal of one origin cannot be resumed by a command of another, if it cannot. */
export function mismatch(then: Origin, origin: Origin): string | undefined {
  const now = headerSchema.parse(JSON.parse(headerLine(origin)));
  for (const [was, is] of [
    [then.config, asKnownTo(then.config, now.config)],
    [then.options ?? now.options, now.options],
  ]) {
    if (!isDeepStrictEqual(was, is)) return `is from another configuration: ${difference(was, is)}`;
  }
  const changed = Object.keys({ ...then.files, ...now.files }).find((at) => then.files[at] !== now.files[at]);
  return changed && `is from other plugin code: ${changed}, or a file that it imports, has changed`;
}
