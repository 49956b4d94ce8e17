import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { endingAt, type Recording } from './recording.js';

/** The most bytes that one page's recordings may take, so that a run's whole folder stays under 2 MB. */
export const PAGE_BYTES = 1_700_000;

/** A recording with only this share of its periods, rounded down. */
function shortened(recording: Recording, share: number): Recording {
  const { spans } = recording;
  let periods = Math.floor(share * spans.reduce((sum, { first, last }) => sum + last - first + 1, 0));
  for (const { first, last } of spans) {
    if (periods <= last - first + 1) return endingAt(recording, first + periods - 1);
    periods -= last - first + 1;
  }
  return recording;
}

/** Recordings as compressed JSON in base 64, which is safe inside a page. Their last periods are left out until they fit. */
export function pack(recordings: readonly Recording[], bytes = PAGE_BYTES): string {
  const packed = btoa(strFromU8(deflateSync(strToU8(JSON.stringify(recordings))), true));
  if (packed.length <= bytes || recordings.every(({ spans }) => spans.length === 0)) return packed;
  const share = (0.97 * bytes) / packed.length;
  return pack(
    recordings.map((recording) => shortened(recording, share)),
    bytes,
  );
}

export const unpack = (packed: string): Recording[] =>
  JSON.parse(strFromU8(inflateSync(strToU8(atob(packed), true)))) as Recording[];
