import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isRecord } from '../../common/trials/same-result.js';
import { parseJson } from '../parse-json.js';

const headerSchema = z.object({
  journal: z.literal('chainmarket'),
  format: z.literal(1),
  version: z.string(),
  build: z.string().optional(),
  config: z.unknown(),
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

/** A configuration without the fields that an older one does not know. */
function asKnownTo(then: unknown, now: unknown): unknown {
  if (!isRecord(then) || !isRecord(now)) return now;
  if (Array.isArray(now)) return now.map((item, at) => asKnownTo(then[at], item));
  return Object.fromEntries(Object.keys(then).map((key) => [key, asKnownTo(then[key], now[key])]));
}

export const readHeader = (line: string): Origin | undefined => headerSchema.safeParse(parseJson(line)).data;

/** Why a journal of one origin cannot be resumed by a command of another, if it cannot. */
export function mismatch(then: Origin, origin: Origin): string | undefined {
  const now = headerSchema.parse(JSON.parse(headerLine(origin)));
  // A later release may add fields. If one affects a trial, the trial's batch has another name.
  const config = asKnownTo(then.config, now.config);
  if (!isDeepStrictEqual(then.config, config)) {
    return `is from another configuration: ${difference(then.config, config)}`;
  }
  const changed = Object.keys({ ...then.files, ...now.files }).find((at) => then.files[at] !== now.files[at]);
  return changed && `is from other plugin code: ${changed}, or a file that it imports, has changed`;
}
