const DAY = 24 * 60;
const DASHED = /(?<=^|[\sT])(\d\d?):(\d\d)(:\d\d(?=.*:\d\d:))?(\s*(?:[-–—]|to)\s*)(\d\d?):(\d\d)(:\d\d)?$/;

/** A time such as 01:00-02:00, which may be an interval, or a time and its offset from UTC. */
interface Dashed {
  /** The text without the dash and what follows it. */
  readonly start: string;
  /** The times before and after the dash, in minutes. */
  readonly from: number;
  readonly to: number;
  readonly mayBeOffset: boolean;
  /** Whether it has the T of ISO 8601, which writes no interval in this way. */
  readonly iso: boolean;
}

export function splitDashed(text: string): Dashed | undefined {
  // The pattern is slow, and most times end in a fraction or a Z.
  const parts = text.at(-3) === ':' ? DASHED.exec(text) : null;
  if (!parts) return undefined;
  const [, hour, minute, , dash, endHour, endMinute, endSecond = ''] = parts;
  const to = 60 * Number(endHour) + Number(endMinute);
  return {
    start: text.slice(0, -`${dash}${endHour}:${endMinute}${endSecond}`.length),
    from: 60 * Number(hour) + Number(minute),
    to,
    mayBeOffset: dash.endsWith('-') && !endSecond && to <= DAY / 2 && to % 30 === 0,
    iso: text[parts.index - 1] === 'T',
  };
}

/** What all such times of one file are, if they show it. Intervals keep their length, and offsets keep their size. */
export function meaningOfDashes(
  times: Iterable<{ readonly text: string }>,
): 'interval' | 'offset' | undefined {
  const lengths = new Set<number>();
  let [least, most, backwards, iso] = [DAY, 0, false, false];
  for (const { text } of times) {
    const dashed = splitDashed(text);
    if (!dashed) continue;
    if (!dashed.mayBeOffset) return 'interval';
    const { from, to } = dashed;
    lengths.add((to - from + DAY) % DAY);
    [least, most] = [Math.min(least, to), Math.max(most, to)];
    backwards ||= from >= to;
    iso ||= dashed.iso;
  }
  const [length] = lengths;
  if (lengths.size === 1 && length > 0 && length <= DAY / 2) return 'interval';
  // The clocks change by an hour.
  return iso || (backwards && most - least <= 60) ? 'offset' : undefined;
}
